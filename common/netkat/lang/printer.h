// Prints programs as source that reads back as the same program. They have no expressions and no costs.
#pragma once

#include "common/netkat/lang/program.h"

// Set `programs` and `out`, and zero the rest.
typedef struct {
  const Programs *programs;
  FILE *out;
  Interner named; // of handles; each one's note is its name's index
  Interner names;
} Printer;

void print_program(Printer *printer, Program program);

// Prints `let NAME = ...`. From then on, the name stands for that program wherever it is a part.
void print_definition(Printer *printer, const char *name, Program program);

bool printer_has_name_for(const Printer *printer, Program program);

void printer_release(Printer *printer);
