// Finds the leaf of a program's diagram for one packet at a time, where the whole diagram would multiply the
// values of its fields. It compiles the parts that are small, and runs the packet through them. An expression
// whose table would be large is evaluated.
#pragma once

#include "common/netkat/compile/context.h"

typedef struct Stepper Stepper;

// The leaves record assignments to the `live` fields only.
Stepper *stepper_new(Compiler *compiler, Program program, FieldSet live);
void stepper_free(Stepper *stepper);

// As fdd_follow() on the whole diagram: a leaf, or a node that tests a field which the packet lacks.
Fdd step_packet(Stepper *stepper, Action packet);
