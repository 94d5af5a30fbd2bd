// Programs as one table of nodes, in which shared parts appear once.
#pragma once

#include "common/netkat/lang/program.h"
#include "common/netkat/wire/weights.h"

typedef struct {
  Numbering nodes;
  Handles kinds, fields, part_counts, parts, part_weights;
  Words values;
  WeightWriter weights;
  Pnk__ProgramTable message;
} ProgramWriter;

// The program's position in the table.
uint32_t write_program(ProgramWriter *writer, const Programs *programs, Program program);

// The table of all programs since the last call, which is valid until the next.
Pnk__ProgramTable *finish_programs(ProgramWriter *writer, const Programs *programs);
void program_writer_release(ProgramWriter *writer);

// The programs by position, in the arena. NULL on error. `programs` must already have the fields.
Program *read_programs(const Pnk__ProgramTable *table, Programs *programs, Arena *arena, Error *error);
