// The probabilities of shared-risk groups, from a sheet with the columns `group` and `fail` or its
// equivalents.
#pragma once

#include "master/input/network_input.h"

// Fills in `fails`, by group of the topology. `text` has been through decode_text(), and `fail_from` is that
// flag's text or NULL. It is an error if the sheet lacks a group; one that only the sheet has gets a warning.
bool read_group_sheet(const char *file, const char *text, const char *fail_from, NetworkInput *network,
                      Rational *fails, Error *error);

// Sets an error that says where the network names a group, followed by `remedy`. Returns false.
bool refuse_group(const NetworkInput *network, size_t group, const char *remedy, Error *error);
