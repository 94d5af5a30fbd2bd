// Output that appears whole or not at all.
#pragma once

#include "common/base/error.h"

#include <signal.h>
#include <stddef.h>

// Replaces the file through a sync and a rename; a device or a pipe is written in place. A NULL path or "-"
// is standard output. SIGINT and SIGTERM wait until no temporary file is left.
bool write_output(const char *path, const void *bytes, size_t size, Error *error);

// For a run that would be long: refuses at once a path that surely cannot be written.
bool can_write_output(const char *path, Error *error);

// write(), until all is written. On failure, errno says why.
bool write_fully(int descriptor, const void *bytes, size_t size);

// Puts off SIGINT, SIGTERM and SIGHUP, and returns the mask to restore. The promise above holds only if
// every other thread is started in between, and so never takes them.
sigset_t hold_signals(void);
void restore_signals(const sigset_t *before);
