// Statements in sequence that share no field act independently. A diagram of the whole has a leaf for each
// combination of theirs, so it is better never built.
#pragma once

#include "common/netkat/compile/compiler.h"

// What each of two programs does to some of the fields.
typedef struct {
  Program left, right;
} Factor;

typedef VECTOR(Factor) Factors;

// Each program is the sequence of its factors, in any order. Programs without expressions stay whole.
Factors split_into_factors(Programs *programs, Program left, Program right);

// False if the diagram of `program` would have too many leaves, which the diagrams of its factors show.
bool check_product_size(Compiler *compiler, Programs *programs, Program program, FieldSet observed,
                        Error *error);
