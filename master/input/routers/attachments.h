#pragma once

#include "master/input/routers/subnets.h"

// Adds the LANs that join at least two routers, and the cables to them. The routers' ports are not numbered
// yet.
void wire_lans(Wiring *wiring, const Subnets *subnets);
