// All that differs between a real rank and a simulated one. The simulator's build compiles this file again
// with PNK_SIMULATED, and links it with the same objects as the real pnk.
#include "common/base/platform.h"

#include "common/base/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double read_clock(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static struct timespec as_timespec(double seconds) {
  time_t whole = (time_t)seconds;
  return (struct timespec){whole, (long)((seconds - (double)whole) * 1e9)};
}

#ifndef PNK_SIMULATED

double clock_seconds(void) { return read_clock(CLOCK_MONOTONIC); }

double clock_cpu_seconds(void) { return read_clock(CLOCK_THREAD_CPUTIME_ID); }

void clock_sleep(double seconds) {
  struct timespec span = as_timespec(seconds);
  nanosleep(&span, NULL);
}

bool platform_owns_process(void) { return true; }

void platform_exit(int status) { exit(status); }

void platform_exit_at_once(int status) { _exit(status); }

#else

#include <simgrid/actor.h>
#include <smpi/smpi.h>
#include <smpi/smpi_helpers_internal.h>

// SMPI charges a rank the thread CPU time between two of its calls, from MPI_Init on. A lone rank never
// starts MPI, so it reads that same clock itself.
double clock_seconds(void) {
  static size_t ranks;
  if (!ranks)
    ranks = sg_actor_count();
  return ranks == 1 ? read_clock(CLOCK_THREAD_CPUTIME_ID) : MPI_Wtime();
}

double clock_cpu_seconds(void) { return clock_seconds(); } // each rank has a core to itself

void clock_sleep(double seconds) {
  struct timespec span = as_timespec(seconds);
  smpi_nanosleep(&span, NULL);
}

bool platform_owns_process(void) { return false; }

void platform_exit(int status) { smpi_exit(status); }

void platform_exit_at_once(int status) { smpi_exit(status); }

// SMPI's own ends the simulation with status 0.
int MPI_Abort(MPI_Comm comm, int errorcode) {
  (void)comm;
  fflush(NULL);
  _exit(errorcode);
}

#endif
