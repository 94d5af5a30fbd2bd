// Reads the two networks of `diff`, and the questions of `load` and `availability` about each.
#pragma once

#include "master/commands/session.h"
#include "master/output/diff/diff.h"

// The caller releases the diff, on error too.
bool read_diff(Session *session, Diff *diff);
