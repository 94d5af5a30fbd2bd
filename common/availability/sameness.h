#pragma once

#include "common/availability/question.h"

// Whether both are plain connectivity, and differ in nothing that it depends on, as after a change of metrics
// or capacities. Their answers are then the same. Switches and links must have the same numbers in both.
bool have_same_connectivity(const AvailabilityQuestion *a, const AvailabilityQuestion *b);
