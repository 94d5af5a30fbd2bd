// Risks and demands as bytes (proto/risk.proto), for `bytes` fields beside their topology. They refer to its
// numbers by handle, so encode the topology only after they have been read.
#pragma once

#include "common/network/demands.h"
#include "common/network/risks.h"

// Both append to `out`. The demands must be normalised.
void risks_encode(const Risks *risks, Bytes *out);
void demands_encode(const Demands *demands, Bytes *out);

// Both check every index, and leave nothing to release on error.
bool risks_decode(const uint8_t *bytes, size_t size, const Topology *topology, Risks *risks, Error *error);
bool demands_decode(const uint8_t *bytes, size_t size, const Topology *topology, Demands *demands,
                    Error *error);
