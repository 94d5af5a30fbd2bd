// What --by-pair adds to the answer of `pnk availability`.
#pragma once

#include "master/output/availability/request.h"
#include "master/output/report/writer.h"

static inline Interval interval_of_row(const AvailabilityTask *task, const PairRow *row) {
  return task->answer.by_pair.items[row->pair];
}

// The indices of the task's rows, by falling unavailability. The caller releases them.
Handles pairs_worst_first(const AvailabilityTask *task);

// "Bern to Basel", or "Bern to Basel|Zug" for an anycast. The caller frees it.
char *pair_text(const AvailabilityTask *task, const PairRow *row);

// The members `from`, `to` and `name`.
void put_pair_ends(Writer *writer, const AvailabilityTask *task, const PairRow *row);

// Null if the row has no level.
void put_level(Writer *writer, const Study *study, const AvailabilityTask *task, const PairRow *row);

void put_pair(Writer *writer, const char *key, const Study *study, const AvailabilityTask *task,
              const PairRow *row);

// The member `by_pair`.
void put_pairs(Writer *json, const Study *study, const AvailabilityTask *task);

void write_pairs(const Study *study, const AvailabilityTask *task, FILE *out);
