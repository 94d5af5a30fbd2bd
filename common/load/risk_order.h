// The order in which the search takes the risks. Most of the time goes to each scenario's last risk, since
// the others' repairs are shared, so the risks that move the most routes come first.
#pragma once

#include "common/load/flows.h"

// All risks, costliest first, as judged in the intact network. The caller frees them.
RiskIndex *risks_by_cost(const Flows *intact);
