// The loss of a source inside an enclave; see common/routing/enclaves.h. One search over a whole trip tries
// each failure near the source with each one further on. So the loss is split in two:
//
//   P(no path to a gate)  +  P(the gates are shut, and the packet has such a path, and is lost)
//
// The first needs only the enclave's own risks. For the second, one search finds the few scenarios that shut
// the gates, for all sources of the enclave, and each source is then followed in just those.
#pragma once

#include "common/availability/scenarios/rerouted_search.h"

typedef struct EnclaveSearches EnclaveSearches;

// It borrows the rerouting. What it keeps for later sources changes no result.
EnclaveSearches *enclave_searches_new(Rerouting *rerouting);
void enclave_searches_free(EnclaveSearches *searches);

// As rerouted_loss_range() in the intact network, which it falls back on for a source in no enclave.
LossRange loss_range_by_enclave(EnclaveSearches *searches, const ReroutedSearch *search,
                                long double *likeliest_open);
