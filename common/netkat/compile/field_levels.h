// The order of the fields in diagrams.
#pragma once

#include "common/netkat/lang/program.h"

// A level for each field, as diagrams_new() takes them. The caller frees them.
uint32_t *choose_field_levels(const Programs *programs);

// How many values of each field the table's programs test. A zeroed one has counted none.
typedef struct {
  Handles by_field;
  Program counted;
} TestedCounts;

// Takes in the programs and fields that have been added since the last call.
void count_tested_values(const Programs *programs, TestedCounts *counts);
