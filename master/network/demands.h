#pragma once

#include "master/draft/draft.h"

// Adds the demands that the network's own file lists to the assembled topology.
bool resolve_demands(Draft *draft);
