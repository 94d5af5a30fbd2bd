// Reads the topology that the first operand names, and the MODEL flags.
#pragma once

#include "master/commands/network_options.h"
#include "master/commands/traffic_options.h"

bool names_program_file(const char *path);

// What a command reads, and what it takes for flags that are absent.
typedef struct {
  unsigned extras; // as read_network() takes them
  const char *fail, *max_failures;
  DefaultDestination destination;
} ModelDefaults;

#define USUAL_DEFAULTS ((ModelDefaults){0, "0", "inf", OWN_DESTINATION})

// Fills in the topology, its graph and table, and the lists. The caller releases the study, on error too.
bool read_study(Session *session, ModelDefaults defaults, Study *study);

// The same with the usual defaults, for a command that takes no lists.
bool read_single_model(Session *session, Study *study, ModelParameters *parameters);

// An error if one of these flags, of --scheme, --to, --fail and --max-failures, has several values.
bool refuse_lists(Session *session, const Study *study, FlagSet flags);

// One that the topology can run. `extra_names` ends with NULL, and is for the message. NULL on error.
const Scheme *read_scheme(Session *session, const Study *study, const char *name,
                          const char *const *extra_names);
