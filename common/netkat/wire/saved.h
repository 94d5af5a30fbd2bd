// A diagram as a file that needs no source. Equal diagrams over equal fields give equal bytes.
#pragma once

#include "common/base/error.h"
#include "common/markov/chain.h"
#include "common/netkat/fdd/cost_table.h"
#include "common/netkat/fdd/fdd.h"

typedef struct {
  Diagrams *diagrams; // its fields have their ranges
  Fdd root;
  Precision precision; // whether the weights can be relied on to be exact
  CostTable costs;
} SavedDiagram;

// Appends to `out`. A diagram with no range and no cost is written in format 1, which every release reads.
void save_diagram(const SavedDiagram *diagram, Bytes *out);

// By its first bytes alone, which no text has.
bool is_saved_diagram(const Bytes *content);

// `fresh` is as fields_new() left it, and gets the file's fields. `saved` starts zeroed, borrows both tables,
// and is released by the caller on error too. `name` is for messages.
bool load_diagram(const char *name, const Bytes *content, Fields *fresh, Rationals *rationals,
                  SavedDiagram *saved, Error *error);

void saved_diagram_release(SavedDiagram *saved);
