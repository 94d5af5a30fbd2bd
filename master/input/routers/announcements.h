#pragma once

#include "master/input/network_input.h"
#include "master/input/routers/area_layout.h"

// Fills the network's book of prefixes. It leaves out the summaries that the areas explain, since each
// scenario works those out anew, and warns of the others, and of those that are missing.
void list_announcements(const AreaLayout *layout, NetworkInput *network);
