// Turns each `cost` into an assignment of the sum so far. The sum starts again from 0 where trip.c begins a
// round: at the head of each loop, and after a `case`, a `pick` or a choice that holds one.
#pragma once

#include "common/netkat/fdd/cost_table.h"
#include "common/netkat/lang/program.h"

// The table has its field.
Program count_costs(Programs *programs, Program program, CostTable *table);
