// The PRISM back end: a syntactic translation of a program to a DTMC, in linear time.
//
// program ─► tables ─► variables (no `var`, legal names) ─► automaton ─► resets ─► ranges ─► text
#pragma once

#include "common/base/error.h"
#include "common/netkat/fdd/action.h"
#include "common/netkat/lang/program.h"

// Of nodes with all sharing expanded, since the translation has no subroutines.
enum { LARGEST_PRISM_PROGRAM = 100000000 };

// The first step chooses uniformly among these input packets. There is at least one.
typedef struct {
  const Bindings *packets;
  size_t count;
} PrismStart;

// The label "delivered" marks the runs that end without a drop; there, the variables hold the output
// packet. It is an error if a packet lacks a field that the program reads. Writes nothing on failure.
bool write_prism(Programs *programs, Program program, const PrismStart *start, FILE *out, Error *error);
