// The flags that say what traffic there is. Warnings are added to the network's.
#pragma once

#include "master/commands/session.h"
#include "master/input/risks/demand_sheet.h"

// A file of that name comes first.
bool names_all_to_all(const char *path);

// Reads --demands, or else the network's own demands, and applies --both-ways and --scale. Each period's
// demands are normalised, none is from a switch to itself, and some period has one. The network's `customers`
// get their mean volumes. The caller releases them, on error too. `units` is what the capacities have, or
// UNITS_UNKNOWN; it becomes what the volumes have.
bool read_demands(const Arguments *arguments, NetworkInput *network, Periods *periods, Units *units,
                  Error *error);
