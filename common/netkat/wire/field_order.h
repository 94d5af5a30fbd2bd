// The names and levels of a table's fields, which is all that another process needs to build equal
// diagrams.
#pragma once

#include "common/base/error.h"
#include "common/netkat/fdd/fdd.h"

typedef struct {
  size_t count;
  char **names;     // by field
  uint32_t *levels; // 0 to count-1
} FieldOrder;

// Of the fields in `set`, numbered from 0. Borrows the names, and puts the arrays in the arena.
FieldOrder field_order_of(const Diagrams *diagrams, FieldSet set, Arena *arena);

// Checks the order, and adds its names to a table that is as fields_new() left it.
bool field_order_adopt(FieldOrder order, Fields *fresh, Error *error);
