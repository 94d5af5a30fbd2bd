// Output that appears whole or not at all.
#pragma once

#include "common/base/error.h"

#include <stddef.h>

// Replaces the file through a rename; a device or a pipe is written in place. A NULL path or "-"
// is standard output. SIGINT and SIGTERM wait until no temporary file is left.
bool write_output(const char *path, const void *bytes, size_t size, Error *error);

// write(), until all is written. On failure, errno says why.
bool write_fully(int descriptor, const void *bytes, size_t size);
