// Reads --within, which may have a unit.
#pragma once

#include "common/network/topology.h"
#include "master/commands/session.h"

// In the unit of the topology's lengths. NO_RATIONAL if the flag is absent.
bool read_within(Session *session, Rational *within);
