// The answer of `inspect`.
#pragma once

#include "master/input/sheets/intake.h"
#include "master/output/report/views.h"

typedef struct {
  const Ledger *ledger;
  size_t switches, hosts, cables, bundles, groups, parts, demands, periods;
} Inspection;

extern const Views INSPECTION_VIEWS;

// A table for each file.
void write_columns(const Ledger *ledger, FILE *out);
