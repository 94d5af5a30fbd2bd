// What is asked about external destinations besides their availability and load.
#pragma once

#include "master/commands/session.h"
#include "master/output/availability/request.h"
#include "master/output/load/load_report.h"

// Each finds how likely it is that BGP does not settle, and warns of the likeliest such scenario. They do
// nothing without --exits. The first also finds the exits' shares, if --by-exit asks for them.
bool answer_for_exits(Session *session, AvailabilityTask *task);
void check_settling_for_load(Session *session, LoadResult *result);

// For a network in which nothing fails.
void warn_of_unsettled_routes(Session *session, const Study *study);
