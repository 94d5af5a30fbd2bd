// What the environment says: who started this process, and how many cores it may use.
#pragma once

#include "common/base/error.h"

#include <stdint.h>

typedef enum {
  NO_LAUNCHER,   // or one that started this copy to run on its own
  MPIRUN,        // Open MPI's
  PMIX_LAUNCHER, // such as srun --mpi=pmix
  PMI_LAUNCHER,  // MPICH's or Intel's mpiexec
  SRUN_WITH_PMI, // srun --mpi=pmi2
  SRUN_WITHOUT_MPI,
} LauncherKind;

typedef struct {
  LauncherKind kind;
  uint32_t copies; // 0 if it does not say
  bool is_first;   // of those copies
  bool is_prrte;   // the mpirun of Open MPI 5 and later
} Launcher;

Launcher detect_launcher(void);

// Says why the launcher's copies cannot work together, given how many MPI joined. Returns false.
bool refuse_launcher(Launcher launcher, uint32_t joined, Error *error);

// Whether mpirun started this very process, and not a script that called it.
bool is_started_by_mpirun(Launcher launcher);

// Whether it goes on without a rank that dies: `mpirun --with-ft ulfm`.
bool tolerates_faults(Launcher launcher);

// The cores of this machine in the Slurm allocation; 0 outside one.
uint32_t allotted_cores(void);

// The least of the CPU affinity, the container's quota and the allotment.
uint32_t usable_cores(void);
