// Names the statement that is being compiled, for the message if memory runs out. A diagram can be
// exponential in its program, and the user needs to know which part to rewrite.
#pragma once

#include "common/base/activity.h"
#include "common/netkat/lang/program.h"

typedef struct {
  const Programs *programs;
  Place place;
  Activity outer;
} Blame;

// A statement that the compiler has made has no place, and leaves the blame with the one around it. The blame
// must stay where it is until it ends.
void blame_begin(Blame *blame, const Programs *programs, Program statement);
void blame_end(const Blame *blame);
