// The kernel of a draw is the diagram that says which arm runs. It tests the fields that the draw reads from
// the packet, and each leaf is a distribution over `CHOSEN_ARM_FIELD <- arm`, together with those assignments
// that the arm's continuation needs. No other flag appears in it, so d links give about d outcomes, not 2^d.
#pragma once

#include "common/netkat/compile/passes.h"

// Takes a timeline for each path of the draw.
Fdd draw_kernel(Passes *passes, Diagrams *diagrams, const Timeline *timelines, size_t count);
