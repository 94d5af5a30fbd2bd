// A study as the protobuf message pnk.Study, with its topology and its table.
#pragma once

#include "common/netkat/analysis/study.h"
#include "common/routing/network_wire.h"

// Appends to `out`.
void encode_study(const Study *study, Bytes *out);

// Fills in a network and a study that start zeroed, and which the caller releases on error too.
bool decode_study(const uint8_t *bytes, size_t size, DecodedNetwork *network, Study *study, Error *error);
