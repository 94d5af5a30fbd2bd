// Under Open MPI's fault tolerance an abort ends no other rank, and mpirun would wait for a stopped one for
// ever. So the launcher is asked to kill them, through the PMIx library that Open MPI has loaded.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// False if the request cannot be made, or is refused.
bool have_launcher_kill_workers(uint32_t ranks);
