// What JSON and CSV each provide to writer.c.
#pragma once

#include "master/output/report/writer.h"

typedef enum {
  SCALAR_TEXT,
  SCALAR_LITERAL, // a numeral, true or false
  SCALAR_VALUE,   // the numeral that stands for the whole of the object that it is in
  SCALAR_NULL,
} ScalarKind;

// The first member of a format's own state.
struct Writer {
  void (*begin)(Writer *writer, const char *key, bool is_array);
  void (*end)(Writer *writer, bool is_array);
  void (*put)(Writer *writer, const char *key, ScalarKind kind, const char *text);
  void (*finish)(Writer *writer);
};
