#pragma once

#include "master/input/draft/draft.h"

// Adds the demands that the network's own file lists to the assembled topology.
bool resolve_demands(Draft *draft);
