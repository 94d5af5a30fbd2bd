// Rewrites a program over PRISM's variables. A `var` gets a variable of its own, one for each field and
// depth of nesting, so the outer value stays where it is and needs no copying to be restored.
#pragma once

#include "common/base/error.h"
#include "common/netkat/lang/program.h"

typedef struct {
  Programs *programs; // its fields are the variables, under their names in the model
  Program program;    // has no `var`
  FieldSet outputs;
  Interner names;               // every identifier of the model so far
  VECTOR(const char *) origins; // by variable: the name of its field in the source
} Variables;

// `variables` starts zeroed. `outputs` holds every field that the program uses outside a `var` of it.
bool allot_variables(Variables *variables, const Programs *source, Program program, FieldSet outputs,
                     Error *error);
void variables_release(Variables *variables);
