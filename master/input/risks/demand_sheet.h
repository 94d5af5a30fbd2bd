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

// Adds the demands as they stand, with a period for each time that the sheet names, or one with no name.
// `units` is what the capacities have, and becomes what the volumes have. Warnings are added to the
// network's.
bool read_demand_sheet(const SheetText *text, NetworkInput *network, Periods *periods, Units *units,
                       Error *error);

// The file may also be a workbook, or JSON.
bool read_demand_file(const char *path, NetworkInput *network, Periods *periods, Units *units, Error *error);
