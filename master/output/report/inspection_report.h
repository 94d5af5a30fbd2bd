// The answer of `inspect`.
#pragma once

#include "master/input/prefix_book.h"
#include "master/input/sheets/intake.h"
#include "master/output/report/views.h"

typedef struct {
  const Ledger *ledger;
  const PrefixBook *database; // NULL for another kind of file
  size_t switches, hosts, lans, cables, bundles, groups, parts, demands, periods;
  size_t exits, destinations, classes; // of --exits
} Inspection;

extern const Views INSPECTION_VIEWS;

// A table for each file.
void write_columns(const Ledger *ledger, FILE *out);
