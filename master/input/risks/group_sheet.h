// The probabilities of shared-risk groups, from a sheet with the columns `group` and `fail` or its
// equivalents.
#pragma once

#include "master/input/network_input.h"

// Fills in `fails`, by group of the topology. First it splits a name such as "duct1, bridge" into the groups
// that it lists, unless the sheet has it whole. `fail_from` is that flag's text or NULL. It is an error if
// the sheet lacks a group; one that only the sheet has gets a warning.
bool read_group_sheet(const SheetText *text, const char *fail_from, NetworkInput *network, Handles *fails,
                      Error *error);
bool read_group_file(const char *path, const char *fail_from, NetworkInput *network, Handles *fails,
                     Error *error);

// Sets an error that says where the network names a group, followed by `remedy`. Returns false.
bool refuse_group(const NetworkInput *network, size_t group, const char *remedy, Error *error);
