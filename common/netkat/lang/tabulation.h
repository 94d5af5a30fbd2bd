// Writes expressions out as tables, in the paper's language. With `field ttl : 0..2`,
//
//   ttl <- ttl - 1    becomes    case ttl=1 then ttl<-0 else case ttl=2 then ttl<-1
//   ttl > 0           becomes    ttl!=0
//
// A table goes through the fields of its own expression only, and is right for the values of their ranges.
#pragma once

#include "common/base/error.h"
#include "common/netkat/lang/enclosure.h"
#include "common/netkat/lang/program.h"

enum { MOST_TABLE_ENTRIES = 4000000 };

// Set the first two, and zero the rest.
typedef struct {
  Programs *programs;
  bool keeps_costs;
  Memo tables;
  VECTOR(Enclosure) ranges; // by field
} Tabulator;

// The same program with no comparison, no computed assignment and, unless they are kept, no cost. NO_PROGRAM
// if a table would be too large; the error then has its place and its size.
Program tabulate(Tabulator *tabulator, Program program, Error *error);

void tabulator_release(Tabulator *tabulator);
