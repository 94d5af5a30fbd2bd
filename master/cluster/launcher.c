#include "master/cluster/launcher.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// 0 if it is unset or no number.
static uint32_t number_in(const char *variable) {
  const char *text = getenv(variable);
  unsigned long number = text ? strtoul(text, NULL, 10) : 0;
  return number <= UINT32_MAX ? (uint32_t)number : 0;
}

Launcher detect_launcher(void) {
  uint32_t ranks = number_in("OMPI_COMM_WORLD_SIZE");
  if (ranks)
    return (Launcher){MPIRUN, ranks, false};
  // `srun --pty` gives a terminal to one task only, and what is typed there runs once.
  uint32_t tasks = getenv("SLURM_PTY_PORT") ? 1 : number_in("SLURM_STEP_NUM_TASKS");
  bool is_first = number_in("SLURM_PROCID") == 0;
  if (getenv("PMIX_RANK") && tasks != 1)
    return (Launcher){OTHER_MPI_LAUNCHER, tasks, is_first};
  return (Launcher){tasks > 1 ? SRUN_WITHOUT_MPI : NO_LAUNCHER, tasks, is_first};
}

uint32_t allotted_cores(void) { return number_in("SLURM_CPUS_ON_NODE"); }

// The first two numbers in a file; 0 for those that it lacks.
static void read_numbers(const char *path, long numbers[2]) {
  char line[64] = "";
  FILE *file = fopen(path, "re");
  if (file && !fgets(line, sizeof line, file))
    line[0] = '\0';
  if (file)
    fclose(file);
  char *rest;
  numbers[0] = strtol(line, &rest, 10);
  numbers[1] = strtol(rest, NULL, 10);
}

// 0 if there is none.
static uint32_t container_quota(void) {
  long share[3]; // microseconds of CPU time, in a period of so many
  read_numbers("/sys/fs/cgroup/cpu.max", share);
  if (share[0] <= 0) {
    read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", share);
    read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_period_us", share + 1);
  }
  return share[0] > 0 && share[1] > 0 ? (uint32_t)((share[0] + share[1] - 1) / share[1]) : 0;
}

static uint32_t at_most(uint32_t cores, uint32_t limit) { return limit && limit < cores ? limit : cores; }

uint32_t usable_cores(void) {
  cpu_set_t allowed;
  long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                   : sysconf(_SC_NPROCESSORS_ONLN);
  return at_most(at_most(cores > 1 ? (uint32_t)cores : 1, container_quota()), allotted_cores());
}
