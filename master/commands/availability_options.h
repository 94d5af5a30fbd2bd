// Reads the network and the flags of `pnk availability`.
#pragma once

#include "master/availability/request.h"
#include "master/commands/session.h"

// Fills in a request that starts zeroed, and which the caller releases on error too.
bool read_availability_request(Session *session, AvailabilityRequest *request);
