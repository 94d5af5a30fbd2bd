// Reads the topology that the first operand names, and the MODEL flags.
#pragma once

#include "master/analysis/study.h"
#include "master/commands/session.h"

bool names_program_file(const char *path);

// NULL on error.
Topology *read_topology(Session *session);
void print_topology_warnings(Session *session, const Topology *topology);

// Fills in the topology and the lists. The caller releases the study, on error too.
bool read_study(Session *session, Study *study);

// The same, for a command that takes no lists.
bool read_single_model(Session *session, Study *study, ModelParameters *parameters);

// One that the topology can run. `extra_names` ends with NULL, and is for the message. NULL on error.
const Scheme *read_scheme(Session *session, const Topology *topology, const char *name,
                          const char *const *extra_names);

void warn_of_unreachable(Session *session, uint64_t count, const char *destination);
