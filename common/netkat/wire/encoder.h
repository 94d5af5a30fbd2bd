// The working space of the encoders, kept so that a small message costs no more than its size. It
// holds nothing of a table between calls.
#pragma once

#include "common/base/error.h"
#include "common/netkat/fdd/fdd.h"
#include "common/netkat/wire/numbering.h"

typedef struct Encoder Encoder;

Encoder *encoder_new(void);
void encoder_free(Encoder *encoder);

// Diagrams for a reader that knows `fields`: those that may occur, in rising order, or NULL for all.
// Appends to `out`.
void encode_diagrams(Encoder *encoder, const Diagrams *diagrams, const Numbering *fields, const Fdd *roots,
                     size_t count, Bytes *out);
bool decode_diagrams(const Bytes *bytes, Diagrams *diagrams, const Numbering *fields, Fdd *roots,
                     size_t count, Error *error);
