// GML's syntax: a list of keys and values, in which a value may be a bracketed list.
#pragma once

#include "master/input/formats/attributes.h"

typedef struct {
  Draft *draft;
  const char *next;
  size_t line, depth;
} GmlCursor;

typedef enum { GML_WORD, GML_STRING, GML_LIST } GmlKind;

typedef struct {
  Slice key, value;
  GmlKind kind;
  size_t line;
} GmlPair;

// False at the end of the open list, and on error. After a GML_LIST, the cursor is inside that list.
bool gml_next_pair(GmlCursor *cursor, GmlPair *pair);

// Leaves the list that `pair` has opened, if it has.
bool gml_skip_value(GmlCursor *cursor, const GmlPair *pair);
