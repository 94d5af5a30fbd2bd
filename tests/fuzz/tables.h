// The tables that messages are decoded into, with the fields of the seeds' random programs.
#pragma once

#include "common/netkat/wire/encoder.h"
#include "tests/support/random_program.h"

enum { SEED_FIELDS = 4, SEED_JOBS = 2 };

typedef struct {
  Programs *programs;
  Diagrams *diagrams;
  Numbering fields;
} Tables;

static inline Tables tables_new(void) {
  Tables tables = {.programs = programs_new()};
  for (uint32_t number = 0; number < SEED_FIELDS; number++)
    numbering_add(&tables.fields, numbered_field(tables.programs, number));
  tables.diagrams = diagrams_new(tables.programs->fields, tables.programs->rationals, NULL, 0);
  return tables;
}

static inline void tables_release(Tables *tables) {
  numbering_release(&tables->fields);
  diagrams_free(tables->diagrams);
  programs_free(tables->programs);
}
