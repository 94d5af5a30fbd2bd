// Room for recursion on the most deeply nested program, whatever `ulimit -s` says.
#pragma once

#include "common/base/error.h"

typedef int Main(int argc, char **argv);

// Calls `run` with such a stack, and gives its result. Fails if no stack can be had.
bool run_on_deep_stack(Main *run, int argc, char **argv, int *result, Error *error);
