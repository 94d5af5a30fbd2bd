#pragma once

#include "worker/sweep.h"

static const SweepKind STUDY_SWEEP = {0};
