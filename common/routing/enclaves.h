// An enclave is the inside of an area that packets leave by a few gates: its border routers, and any others
// that announce a match of the prefix there. The routers inside all see the same announcements, so their
// packets get to some gate if a path is left.
//
// The gates are open if each delivers all packets, and lets the routers that reach it have a route. A packet
// from inside then arrives exactly when it has a path to a gate. With no such path it is lost, open or not.
#pragma once

#include "common/routing/routes.h"

typedef struct {
  uint32_t area;
  Handles
      gates; // rising; empty if the area is no enclave, as one with a destination or with many gates is none
} Enclave;

// The area of a router that is in just one, or NO_HANDLE. That is so too unless routers choose by their
// areas.
uint32_t only_area_of(Routes *routes, SwitchIndex at);

// The caller releases the gates.
Enclave enclave_of(Routes *routes, uint32_t area);

// For the present scenario. Both append risks to `support`, such that the result holds while these are up.
bool reaches_gate(Routes *routes, const Enclave *enclave, SwitchIndex source, Handles *support);
bool are_gates_open(Routes *routes, const Enclave *enclave, Handles *support);
