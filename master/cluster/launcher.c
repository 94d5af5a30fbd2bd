#include "master/cluster/launcher.h"

#include "common/base/platform.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// 0 if it is unset or no number.
static uint32_t number_in(const char *variable) {
  const char *text = getenv(variable);
  unsigned long number = text ? strtoul(text, NULL, 10) : 0;
  return number <= UINT32_MAX ? (uint32_t)number : 0;
}

// `srun --pty -n 4 bash` gives the terminal to one task, and what is typed there runs once. Later steps
// inherit SLURM_PTY_PORT, but only the task that has the terminal leads a session.
static bool is_typed_in_a_step(void) {
  pid_t task = (pid_t)number_in("SLURM_TASK_PID");
  return getenv("SLURM_PTY_PORT") && (!task || (getsid(task) == task && task != getpid()));
}

// A step inherits PMIx's variables from an interactive one around it. Slurm names its own
// slurm.pmix.JOB.STEP.
static bool step_has_pmix(void) {
  const char *name = getenv("PMIX_NAMESPACE");
  const char *step = name ? strrchr(name, '.') : NULL;
  return getenv("PMIX_RANK") && (!step || strtoul(step + 1, NULL, 10) == number_in("SLURM_STEP_ID"));
}

// Without the count of tasks, which a user unsets to that end, each task runs on its own.
static Launcher slurm_step(void) {
  uint32_t tasks = is_typed_in_a_step() ? 1 : number_in("SLURM_STEP_NUM_TASKS");
  if (tasks <= 1)
    return (Launcher){NO_LAUNCHER, 1, .is_first = true};
  LauncherKind kind = step_has_pmix() ? PMIX_LAUNCHER : getenv("PMI_RANK") ? SRUN_WITH_PMI : SRUN_WITHOUT_MPI;
  return (Launcher){kind, tasks, .is_first = number_in("SLURM_PROCID") == 0};
}

// The other launchers start their daemons with srun inside an allocation, so they are looked for first.
Launcher detect_launcher(void) {
  uint32_t ranks = number_in("OMPI_COMM_WORLD_SIZE");
  if (ranks)
    return (Launcher){MPIRUN, ranks, number_in("OMPI_COMM_WORLD_RANK") == 0, getenv("PRTE_LAUNCHED") != NULL};
  ranks = number_in("PMI_SIZE");
  if (ranks && (getenv("MPI_LOCALNRANKS") || !getenv("SLURM_STEP_ID"))) // srun sets only the second
    return (Launcher){PMI_LAUNCHER, ranks, .is_first = number_in("PMI_RANK") == 0};
  const char *job = getenv("PMIX_NAMESPACE");
  bool is_slurms = job ? strstr(job, "slurm.pmix.") == job : getenv("SLURM_PROCID") != NULL;
  if (getenv("PMIX_RANK") && !is_slurms)
    return (Launcher){PMIX_LAUNCHER, 0, .is_first = number_in("PMIX_RANK") == 0};
  return slurm_step();
}

bool refuse_launcher(Launcher launcher, uint32_t joined, Error *error) {
  if (launcher.kind == SRUN_WITHOUT_MPI || launcher.kind == SRUN_WITH_PMI)
    return bad_input(
        error,
        "srun started %u copies of pnk that cannot reach each other; add --mpi=pmix to srun, use "
        "mpirun, or run one task with `srun -n 1 -c %u`",
        launcher.copies, launcher.copies);
  const char *name = launcher.kind == PMI_LAUNCHER ? "MPICH's or Intel's launcher"
                     : launcher.kind == MPIRUN     ? "Open MPI's mpirun"
                                                   : "srun";
  return bad_input(
      error,
      "%s started %u copies of pnk, but the MPI that pnk was built with sees %u; use that MPI's own "
      "launcher, such as mpirun.openmpi, or -j %u on one machine",
      name, launcher.copies, joined, launcher.copies);
}

// mpirun gives each process that it starts a process group of its own.
bool is_started_by_mpirun(Launcher launcher) {
  return launcher.kind == MPIRUN && platform_owns_process() && getpgrp() == getpid();
}

bool tolerates_faults(Launcher launcher) { return launcher.is_prrte && number_in("OMPI_MCA_mpi_ft_enable"); }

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
