// A bound on the length of a trip, as --within and a demand's `within` give it.
#pragma once

#include "master/input/network_input.h"

// Gives it in the unit of the network's lengths. `title_unit` is that of a column, and NULL for the flag.
bool read_length_bound(NetworkInput *network, const char *text, const char *title_unit, Rational *within,
                       Error *error);
