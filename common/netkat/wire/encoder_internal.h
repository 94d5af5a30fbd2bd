// What the encoders and decoders of whole messages share.
#pragma once

#include "common/netkat/wire/diagram_table.h"
#include "common/netkat/wire/encoder.h"
#include "common/netkat/wire/field_order.h"
#include "common/netkat/wire/program_table.h"

struct Encoder {
  ProgramWriter programs;
  DiagramWriter diagrams;
};

Pnk__FieldOrder write_field_order(const Diagrams *diagrams, Arena *arena);

// The order still needs field_order_adopt(), or to match one that has had it.
bool read_field_order(const Pnk__FieldOrder *message, FieldOrder *order, Error *error);
