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
#include <simgrid/host.h>
#include <smpi/smpi.h>
#include <smpi/smpi_helpers_internal.h>
#include <stdint.h>
#include <sys/mman.h>

enum { SPARE_KIB = 256 << 10 };

// A virtual machine may hand its free memory back to its host. A first touch then costs many times what it
// does in real memory, and the ranks together touch far more than one would. So memory is touched and freed
// ahead of them, off the clock, which leaves them ordinary page faults to pay for.
static void touch_spare_memory(void) {
  size_t size = (size_t)SPARE_KIB << 10;
  char *spare = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (spare == MAP_FAILED)
    return;
  madvise(spare, size, MADV_HUGEPAGE);
  for (size_t at = 0; at < size; at += (size_t)getpagesize())
    spare[at] = 1;
  munmap(spare, size);
}

static uintptr_t heap_kib(void) { return (uintptr_t)sbrk(0) >> 10; }

// Each rank has its own globals, so the size of the heap at the last touch is kept on a host.
static bool has_used_spare_memory(void) {
  static sg_host_t host;
  if (!host)
    host = sg_host_by_name("host0");
  if (heap_kib() < (uintptr_t)sg_host_get_data(host) + SPARE_KIB / 4)
    return false;
  sg_host_set_data(host, (void *)heap_kib()); // NOLINT(performance-no-int-to-ptr)
  return true;
}

static double lone_rank_seconds(void) {
  static double off_the_clock;
  double now = read_clock(CLOCK_THREAD_CPUTIME_ID) - off_the_clock;
  if (has_used_spare_memory()) {
    touch_spare_memory();
    off_the_clock = read_clock(CLOCK_THREAD_CPUTIME_ID) - now;
  }
  return now;
}

static double simulated_seconds(void) {
  int started;
  int ended;
  if (has_used_spare_memory()) {
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (started && !ended)
      smpi_bench_end();
    touch_spare_memory();
    if (started && !ended)
      smpi_bench_begin();
  }
  return MPI_Wtime();
}

// SMPI charges a rank the thread CPU time between two of its calls, from MPI_Init on. A lone rank never
// starts MPI, so it reads that same clock itself.
double clock_seconds(void) {
  static size_t ranks;
  if (!ranks)
    ranks = sg_actor_count();
  return ranks == 1 ? lone_rank_seconds() : simulated_seconds();
}

double clock_cpu_seconds(void) { return clock_seconds(); } // each rank has a core to itself

void clock_sleep(double seconds) {
  const double timer_slack = 50e-6; // which Linux adds to each sleep
  struct timespec span = as_timespec(seconds + timer_slack);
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
