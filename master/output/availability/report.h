// The answer of `pnk availability`, as text, JSON and CSV.
#pragma once

#include "master/output/availability/request.h"
#include "master/output/report/table.h"
#include "master/output/report/views.h"

// Of an AvailabilityRequest whose tasks have their answers.
extern const Views AVAILABILITY_VIEWS;

void write_availability_text(const void *result, FILE *out);

// One line: "ecmp to Bern, routes recomputed, fail 1/1000". The caller frees it.
char *title_of_task(const AvailabilityRequest *request, const AvailabilityTask *task);

// Why the work ended early, as a sentence without its full stop. NULL if it did not.
const char *stop_text(StopReason stop);

const char *route_mode_name(RouteMode routes);

// The number is in the answer's table.
void put_answer_number(Writer *writer, const Study *study, const Availability *answer, const char *key,
                       Rational number);
void put_interval(Writer *writer, const Study *study, const Availability *answer, const char *key,
                  Interval interval);
// The same for an interval that is of no answer.
void put_interval_in(Writer *writer, const Rationals *table, Precision precision, const char *key,
                     Interval interval);
void put_cut(Writer *writer, const char *key, const Study *study, const AvailabilityTask *task,
             const Cut *cut);

// Cells of a table.
void add_interval(Table *table, const Study *study, const Availability *answer, Interval interval);
void add_cut_cell(Table *table, const AvailabilityQuestion *question, const Cut *cut);

// The switches that send, worst first. The caller releases them.
Handles sources_worst_first(const Availability *answer);

static inline const Target *worst_target_of(const AvailabilityTask *task) {
  return &task->question.targets.items[task->answer.worst_target];
}
