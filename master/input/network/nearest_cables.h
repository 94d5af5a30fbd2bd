// --candidates nearest:K makes up a cable from each switch to the K nearest that it has none to.
#pragma once

#include "master/input/draft/assembly.h"

// Each costs its length in kilometres, as the crow flies. It takes its values from the network's own cable
// that is most nearly as long, with lengths and delays in proportion, and is in no group or bundle.
bool make_up_nearest_cables(Assembly *assembly, uint32_t count);
