// The titles of failure rates: "FIT", "FIT per km", `failures_per_year`, "Cuts/1000 km/yr".
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A value of 1 under the title is one failure in this time, on this length.
typedef struct {
  uint64_t seconds;
  uint64_t millimetres; // 0 if the rate is that of the whole link
} RateUnit;

bool is_rate_title(const char *title, RateUnit *unit);
