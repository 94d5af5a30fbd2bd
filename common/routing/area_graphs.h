#pragma once

#include "common/routing/areas.h"

// With no event followed. It leaves out the links that are down for good.
Areas *areas_new(const LinkState *state);
