// Dijkstra's search, for distances.c.
#pragma once

#include "common/routing/distances.h"

// Fills in `rank`, `is_best` and `order`, which start as NO_PATH and false. Returns how many switches it
// reached.
size_t search_by_cost(Distances *distances);
