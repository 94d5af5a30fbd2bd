// The working space of the encoders, kept so that a small message costs no more than its size. It
// holds nothing of a table between calls.
#pragma once

#include "common/base/error.h"
#include "common/fdd/fdd.h"
#include "common/wire/numbering.h"

typedef struct Encoder Encoder;

Encoder *encoder_new(void);
void encoder_free(Encoder *encoder);

// One diagram on its own, for a reader that knows `fields`: those that may occur, in rising order.
// Appends to `out`.
void encode_diagram(Encoder *encoder, const Diagrams *diagrams, const Numbering *fields, Fdd root,
                    Bytes *out);
bool decode_diagram(const Bytes *bytes, Diagrams *diagrams, const Numbering *fields, Fdd *root, Error *error);
