// The diagrams of some switches, as the protobuf message pnk.SwitchDiagrams.
#pragma once

#include "common/base/error.h"
#include "common/netkat/model/hops.h"

// Appends to `out`.
void encode_hops(Hops *hops, const uint32_t *diagrams, size_t count, Bytes *out);

bool decode_hops(Hops *hops, const Bytes *bytes, uint32_t *diagrams, size_t count, Error *error);
