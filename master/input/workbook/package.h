// An Office Open XML package (ECMA-376, part 2): a zip archive of XML parts. minizip unpacks a part, and
// Expat parses it on the way, so no part is ever whole in memory.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

typedef struct Package Package;

// The bytes must outlive the package. NULL on error, which it is if the parts are too large once unpacked.
Package *package_open(const char *file, const Bytes *archive, Error *error);
void package_close(Package *package);

bool package_has(const Package *package, const char *part);

// Names have no namespace prefix. A handler may be NULL. `on_open` returns false to stop, with or without an
// error. `on_close` gets the text since the last tag, which ends with a NUL.
typedef struct {
  bool (*on_open)(void *context, const char *element, const char **attributes);
  bool (*on_close)(void *context, const char *element, const char *text, size_t length);
  void *context;
} PartReader;

// Returns false on an error.
bool read_part(Package *package, const char *part, PartReader reader);

// NULL if the element has none.
const char *attribute_of(const char **attributes, const char *name);
