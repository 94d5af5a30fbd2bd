// Demands from a sheet: a row for each, or a matrix with the sources down its side.
//
//   source,target,volume          ,Bern,Basel
//   Bern,Basel,10G            Bern,    ,10G
//   Basel,Bern,400M          Basel,400M,
#pragma once

#include "common/network/demands.h"
#include "master/input/network_input.h"

// Whether volumes and capacities are bare numbers, or in bit/s. All must agree.
typedef enum { UNITS_UNKNOWN, UNITS_NONE, UNITS_BIT_RATE } Units;

// Appends the demands as they stand. `text` has been through decode_text(). `units` is what the capacities
// have, and becomes what the volumes have. Warnings are added to the network's.
bool read_demand_sheet(const char *file, const char *text, NetworkInput *network, Demands *demands,
                       Units *units, Error *error);
