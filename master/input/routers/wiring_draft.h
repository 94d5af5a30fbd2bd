#pragma once

#include "master/input/draft/draft.h"
#include "master/input/routers/wiring.h"

// The attribute that routes go by, unless --cost names another.
#define METRIC_ATTRIBUTE "metric"

// Hands the routers, LANs and cables to a draft, so that flags and sheets change them as they would a file's.
// Each router that has an LSA becomes the node of its own number. It warns of the links that do not count.
bool draft_wiring(Draft *draft, const Wiring *wiring);
