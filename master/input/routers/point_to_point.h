#pragma once

#include "master/input/routers/subnets.h"

// Adds the cables between two routers, with no ports yet.
void wire_links(Wiring *wiring, const Subnets *subnets);
