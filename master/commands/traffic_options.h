// Reads who sends and to whom: --to, --to-any and --from.
#pragma once

#include "common/netkat/analysis/study.h"
#include "master/commands/session.h"

// The switches that a flag's list names, rising and each once. None if the flag is absent.
bool read_switch_set(Session *session, Flag flag, Handles *switches);

// Fills in the study's sources and destinations, each of which has an ingress. With neither --to nor
// --to-any, that is the topology's own destination, or else all.
typedef enum { OWN_DESTINATION, ALL_DESTINATIONS } DefaultDestination;
bool read_traffic(Session *session, Study *study, DefaultDestination fallback);

void warn_of_unreachable(Session *session, const Topology *topology, uint64_t count, Traffic traffic,
                         const char *remark);

// Whether --to is `all`, and no switch has that name.
bool goes_to_all(Session *session);
