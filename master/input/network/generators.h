// The networks that need no file: fattree:P, abfattree:P and chain:K.
#pragma once

#include "common/network/topology.h"
#include "master/input/network_input.h"

// Whether `source` is a generator's name and a colon, whatever follows.
bool names_generator(const char *source);

// Fills an empty topology.
bool generate_topology(NetworkInput *network, const char *source, Error *error);

// Words to append to the error for a missing file whose name looks like a generator's, or "".
const char *generator_hint(const char *source);
