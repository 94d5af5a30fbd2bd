// Reads the network that the first operand names, as the NETWORK flags and --length say.
#pragma once

#include "master/commands/session.h"
#include "master/input/network/network.h"

// `extras` is a set of NetworkExtras. The session keeps it as its `network`. NULL on error.
const Topology *read_network(Session *session, unsigned extras);

// Prints the network's warnings and forgets them. Looking up a name may add one, so call it after that.
void print_network_warnings(Session *session);

// The whole of `pnk topology`, but for delivering the output.
bool print_network(Session *session, FILE *out);

// An error unless every switch has a level. `who` needs them.
bool require_levels(Session *session, const char *who);

bool read_failing(Session *session, bool *only_core_fails);
