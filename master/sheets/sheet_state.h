// What a sheet holds while it is read. Only master/sheets looks inside.
#pragma once

#include "common/base/error.h"
#include "master/network/cell_numbers.h"
#include "master/network/rows.h"

typedef enum { CELLS_UNUSED, CELLS_TEXT, CELLS_NUMBER, CELLS_PROBABILITY } CellKind;

typedef struct {
  const char *file;
  Error *error;
  Rows rows;
} Sheet;
