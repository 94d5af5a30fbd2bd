// The flags that `availability` and `load` share: what fails, and what traffic there is.
#pragma once

#include "common/risk/demands.h"
#include "common/risk/risks.h"
#include "master/commands/arguments.h"

// Reads --fail, --failing, --switch-fail and --groups. `default_fail` stands in for an absent --fail.
// Warnings are added to the topology's.
bool read_risks(const Arguments *arguments, Topology *topology, Rational default_fail, Risks *risks,
                Error *error);

// Reads --demands, or else the network's own demands, and applies --both-ways and --scale. The demands are
// normalised, none is from a switch to itself, and there is at least one. With `has_units`, the volumes
// are in bit/s. Warnings are added to the topology's.
bool read_demands(const Arguments *arguments, Topology *topology, Demands *demands, bool *has_units,
                  Error *error);
