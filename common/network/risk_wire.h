// Risks and demands travel beside their topology as arrays of words, with LEND_WORDS. These check and take
// them.
#pragma once

#include "common/network/demands.h"
#include "common/network/risks.h"

// The caller releases the risks, on failure too.
bool risks_from_words(const Topology *topology, IndexList words, Risks *risks);

// Whether they are normalised, and within the topology.
bool demands_fit(const Topology *topology, const Demands *demands);
