// The answer of `pnk availability`, as text, JSON and CSV.
#pragma once

#include "master/output/availability/request.h"
#include "master/output/report/views.h"

// Of an AvailabilityRequest whose tasks have their answers.
extern const Views AVAILABILITY_VIEWS;

void write_availability_text(const void *result, FILE *out);

// One line: "ecmp to Bern, routes recomputed, fail 1/1000". The caller frees it.
char *title_of_task(const AvailabilityRequest *request, const AvailabilityTask *task);

// Why the work ended early, as a sentence without its full stop. NULL if it did not.
const char *stop_text(StopReason stop);

const char *route_mode_name(RouteMode routes);

// The switches that send, worst first. The caller releases them.
Handles sources_worst_first(const Availability *answer);

static inline SwitchSet worst_target_of(const AvailabilityTask *task) {
  const Handles *switches = &task->question.targets.items[task->answer.worst_target].switches;
  return (SwitchSet){switches->items, switches->count};
}
