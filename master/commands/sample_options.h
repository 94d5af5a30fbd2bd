// Reads --samples and the flags that go with it.
#pragma once

#include "common/load/sampling/estimates.h"
#include "master/commands/session.h"

// Without --samples, the count stays 0. The caller releases the percents, on error too.
bool read_sampling(Session *session, LoadSampling *sampling, double *time_limit);
