// A whole program as one loop, whose body has no loop, no `var` and no `cost`. Its chain is then the packet's
// whole trip, which is what a mean cost and a formula are computed from. `p; while g do (cost 2; q); r` is
//
//   do (%cost<-0; case %block=1 then (p; %block<-2)
//            else case %block=2 then if g then (%cost<-1; q; %block<-2) else (r; %block<-0))
//   while %block!=0
//
// where the value 1 of %cost stands for a round that costs 2.
#pragma once

#include "common/base/error.h"
#include "common/netkat/fdd/cost_table.h"
#include "common/netkat/lang/program.h"

typedef struct {
  Program start; // assignments, which come before the loop
  Program loop;
  Program only_round; // the whole program, if it needs no loop; else NO_PROGRAM
  FieldSet live;      // the fields of the output
  CostTable costs;
} Trip;

typedef struct {
  FieldSet live; // the fields of the output that matter
  bool counts_costs;
} TripGoal;

// Adds hidden fields, so call it before compiler_new(). The caller releases the trip, on error too.
bool lay_out_trip(Programs *programs, Program program, TripGoal goal, Trip *trip, Error *error);

static inline void trip_release(Trip *trip) { cost_table_release(&trip->costs); }
