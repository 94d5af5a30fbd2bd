// The flags about BGP: --exits, the sessions, and --through.
#pragma once

#include "master/commands/session.h"

// Adds them to the session's network, if there are any.
bool read_exits(Session *session);

// Rising. None if the flag is absent.
bool read_through(Session *session, Handles *exits);

// An error unless BGP can send packets on these routes.
bool check_routes_to_exits(Session *session, const Scheme *scheme, bool are_fixed);
