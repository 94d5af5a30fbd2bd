// The flags that scale, vary and limit a search or a run of samples. Their numbers stay out of the network's
// table, which is part of each job's key in the cache.
#pragma once

#include "master/commands/session.h"

typedef struct {
  double effort, time_limit; // the second is in seconds, and may be INFINITY
  uint64_t seed;
} SearchLimits;

bool read_search_limits(Session *session, SearchLimits *limits);

// `text` is the flag's value, or an item of its list.
bool read_rounded(Flag flag, const char *text, double *value, Error *error);

// Says so if the search was cut short.
void note_early_stop(Session *session, StopReason stop);
