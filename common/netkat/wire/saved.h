// A diagram as a file that needs no source. Equal diagrams over equal fields give equal bytes.
#pragma once

#include "common/base/error.h"
#include "common/markov/chain.h"
#include "common/netkat/fdd/fdd.h"

// Appends to `out`. `precision` says whether the weights can be relied on to be exact.
void save_diagram(Diagrams *diagrams, Fdd root, Bytes *out, Precision precision);

// By its first bytes alone, which no text has.
bool is_saved_diagram(const Bytes *content);

// `fresh` is as fields_new() left it, and gets the file's fields. The result borrows both tables.
// `name` is for messages. Returns NULL on error.
Diagrams *load_diagram(const char *name, const Bytes *content, Fields *fresh, Rationals *rationals, Fdd *root,
                       Precision *precision, Error *error);
