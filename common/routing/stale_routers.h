#pragma once

#include "common/routing/match_sources.h"

// Appends the routers whose choice for a prefix the latest event may have changed, some more than once. All
// routers must have chosen before that event. False if it may be any of them.
bool list_stale_routers(Areas *areas, MatchSources *match, Handles *stale);
