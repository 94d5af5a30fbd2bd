// A topology as the protobuf message pnk.Topology, for the workers.
#pragma once

#include "common/network/topology.h"

// Appends to `out`. Call it after the flags' numbers have joined `rationals`: all of them travel, and keep
// their handles, so another message may refer to a Rational, a SwitchIndex or a LinkIndex by its number.
void topology_encode(const Topology *topology, Bytes *out);

// Checks every index and every order that topology.h promises. NULL on error.
Topology *topology_decode(const uint8_t *bytes, size_t size, Error *error);
