// Progress on standard error: a bar on a terminal, an occasional line elsewhere, and nothing at all for
// a short run. A thread draws it, so that it moves during a long job or solve.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Every function allows NULL, which shows no progress.
typedef struct Progress Progress;

// NULL if no thread can be had.
Progress *progress_start(void);
void progress_stop(Progress *progress);

// The texts must stay valid.
void progress_set_phase(Progress *progress, const char *phase);

// Copies a few words to show after the phase. NULL removes them.
void progress_set_status(Progress *progress, const char *status);

// Starts a count, in which the first `done` took no time. A total of 0 ends it.
void progress_begin_count(Progress *progress, const char *noun, size_t done, size_t total);
void progress_advance(Progress *progress, size_t more);

// Until the next phase or count.
void progress_hide(Progress *progress);

// Prints "pnk: warning: ..." on a line of its own.
void progress_warn(Progress *progress, const char *warning);
