// Reads the network that the first operand names, as the NETWORK flags and --length say.
#pragma once

#include "master/commands/session.h"
#include "master/input/network/network.h"

// `extras` is a set of NetworkExtras. The session keeps it as its `network`. NULL on error.
const Topology *read_network(Session *session, unsigned extras);

// Once every file is read and every name looked up: prints the warnings. It fails under --strict if there are
// any, and if a flag names a column that no file has.
bool finish_input(Session *session);

// The whole of `pnk topology`, but for delivering the output.
bool print_network(Session *session, FILE *out);

// An error unless every switch has a level. `who` needs them.
bool require_levels(Session *session, const char *who);

bool read_failing(Session *session, bool *only_core_fails);
