// Partial evaluation: a program for the packets that arrive with one field at a known value.
#pragma once

#include "common/base/memo.h"
#include "common/netkat/lang/program.h"

typedef VECTOR(Value) Values;

// Set `programs`, and zero the rest.
typedef struct {
  Programs *programs;
  Handles parts; // a stack
  Interner assumptions;
  Memo results, index_numbers;
  VECTOR(struct GuardIndex) indexes;
} Specialiser;

// Decides the tests of `field` up to where it may be assigned. A wide case or disjunction whose guards
// name values of the field is sorted once; each value then costs only its own arms.
Program specialise(Specialiser *specialiser, Program program, Field field, Value value);

// Rising, each once. Every value beyond these specialises as OTHER_VALUE does. The caller releases them.
Values values_tested_on_arrival(const Programs *programs, Program program, Field field);

void specialiser_release(Specialiser *specialiser);
