#include "master/cluster/job_control.h"

#include "common/base/memory.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

// From the PMIx standard, so that the build needs none of its headers.
#define KILL_KEY "pmix.jctrl.kill"
enum { BOOL_TYPE = 1 };
typedef struct {
  char job[256];
  uint32_t rank;
} Process;

bool have_launcher_kill_workers(uint32_t ranks) {
  void *(*new_info)(size_t) = dlsym(RTLD_DEFAULT, "PMIx_Info_create");
  int (*load_info)(void *, const char *, const void *, uint16_t) = dlsym(RTLD_DEFAULT, "PMIx_Info_load");
  int (*control)(Process *, size_t, void *, size_t, void **, size_t *) =
      dlsym(RTLD_DEFAULT, "PMIx_Job_control");
  const char *job = getenv("PMIX_NAMESPACE");
  void *directive = new_info && load_info && control && job ? new_info(1) : NULL;
  if (!directive)
    return false;
  load_info(directive, KILL_KEY, &(bool){true}, BOOL_TYPE);
  Process *workers = allocate_zeroed(ranks - 1, sizeof *workers);
  for (uint32_t rank = 1; rank < ranks; rank++) {
    snprintf(workers[rank - 1].job, sizeof workers->job, "%s", job);
    workers[rank - 1].rank = rank;
  }
  bool is_granted = control(workers, ranks - 1, directive, 1, &(void *){NULL}, &(size_t){0}) == 0;
  free(workers);
  return is_granted;
}
