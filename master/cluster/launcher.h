// What the environment says: who started this process, and how many cores it may use.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  NO_LAUNCHER,
  MPIRUN,
  OTHER_MPI_LAUNCHER, // such as srun --mpi=pmix
  SRUN_WITHOUT_MPI,   // several copies that cannot reach each other
} LauncherKind;

typedef struct {
  LauncherKind kind;
  uint32_t copies; // 0 if it does not say
  bool is_first;   // of the copies that srun started
} Launcher;

Launcher detect_launcher(void);

// The cores of this machine in the Slurm allocation; 0 outside one.
uint32_t allotted_cores(void);

// The least of the CPU affinity, the container's quota and the allotment.
uint32_t usable_cores(void);
