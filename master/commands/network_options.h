// Reads the network that the first operand names, as the NETWORK flags and --length say.
#pragma once

#include "master/commands/session.h"
#include "master/input/network/network.h"

// `extras` is a set of NetworkExtras. The session keeps it as its `network`, and reads none if it has one.
// NULL on error.
const Topology *read_network(Session *session, unsigned extras);

// The same for any source, with or without the CHANGE flags.
bool read_network_from(Session *session, const char *source, unsigned extras, bool is_changed);

// Prints those of the network's warnings that are new.
void show_warnings(Session *session);

// Once every file is read and every name looked up: prints the warnings. It fails under --strict if there are
// any, and if a flag names a column that no file has.
bool finish_input(Session *session);

// The whole of `pnk topology`, but for delivering the output.
bool print_network(Session *session, FILE *out);

// An error unless every switch has a level. `who` needs them.
bool require_levels(Session *session, const char *who);

bool read_failing(Session *session, bool *only_core_fails);
