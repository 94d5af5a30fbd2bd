// The diagrams of some switches, as the protobuf message pnk.SwitchDiagrams.
#pragma once

#include "common/netkat/model/hops.h"

// Appends to `out`.
void encode_hops(Hops *hops, const SwitchIndex *switches, size_t count, Bytes *out);

// Fills in the entries of these switches.
bool decode_hops(Hops *hops, const SwitchIndex *switches, size_t count, const Bytes *bytes, Error *error);
