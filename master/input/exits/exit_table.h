// The external routes that --exits gives, from sheets or from FRR's `show ip bgp json`, and the sessions that
// --sessions gives.
#pragma once

#include "master/input/listed_exits.h"

// Reads all files of --exits, in their order. Rows of a switch that --without names are left out, with a
// warning. The caller releases the table, on error too.
bool read_exit_table(const char *const *paths, size_t count, const char *fail_from, NetworkInput *network,
                     ExitTable *table, Error *error);

// Appends each distinct session as its reflector and then its client. No switch is its own client, directly
// or through others.
bool read_sessions(const char *path, NetworkInput *network, Handles *sessions, Error *error);
