// The flags that `availability` and `load` share: what fails, and what traffic there is. Warnings are added
// to the network's.
#pragma once

#include "common/network/risks.h"
#include "master/commands/session.h"
#include "master/input/risks/demand_sheet.h"

// Reads --failing, --switch-fail and --groups. `cable_fail` is for the cables with no probability of their
// own.
bool read_risks(Session *session, Rational cable_fail, Risks *risks);

// Reads --demands, or else the network's own demands, and applies --both-ways and --scale. Each period's
// demands are normalised, none is from a switch to itself, and some period has one. The caller releases them,
// on error too. `units` is what the capacities have, or UNITS_UNKNOWN; it becomes what the volumes have.
bool read_demands(const Arguments *arguments, NetworkInput *network, Periods *periods, Units *units,
                  Error *error);

// These read a probability, and a number above 0. Without the flag, `number` stays as it is.
bool read_probability_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                           Error *error);
bool read_positive_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                        Error *error);
