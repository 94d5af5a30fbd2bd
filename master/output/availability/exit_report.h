// What the answers say of BGP: whether it settles, and each exit's share.
#pragma once

#include "master/output/availability/report.h"

// The member `unsettled`, if it has been looked for.
void put_unsettled(Writer *writer, const Unsettled *unsettled, Precision precision);

// Those that have a route for some target, largest share first. The caller releases them.
Handles exits_by_share(const AvailabilityTask *task);

// The members `exit` and `share`, and the array `by_exit` of those.
void put_exit_share(Writer *writer, const Study *study, const AvailabilityTask *task, ExitIndex exit);
void put_exit_shares(Writer *json, const Study *study, const AvailabilityTask *task);

void write_exit_shares(const Study *study, const AvailabilityTask *task, FILE *out);
