// Draws small random changes of the metrics.
#pragma once

#include "common/base/random.h"
#include "common/tune/judge.h"

typedef struct {
  const TuneQuestion *question;
  const Judge *judge; // has the present metrics
  Random random;
  Metric ceiling;
  bool is_anchored;             // it often tries a metric as it was given
  VECTOR(MetricChange) changes; // of the latest move
} MoveDrawer;

// The move lasts until the next draw. It may be empty, and keeps to --max-changes. `changed_count` becomes
// the number of cables that would have a new metric.
MetricMove draw_move(MoveDrawer *drawer, uint32_t *changed_count);
