// Reads the network and the flags of `pnk availability`.
#pragma once

#include "master/commands/session.h"
#include "master/output/availability/request.h"

// Fills in a request that starts zeroed, and which the caller releases on error too.
bool read_availability_request(Session *session, AvailabilityRequest *request);
