#include "master/cluster/job_control.h"

#include <dlfcn.h>
#include <stdlib.h>

// From the PMIx standard. Its structures stay opaque here, so the build needs none of its headers.
#define KILL_KEY "pmix.jctrl.kill"
enum { BOOL_TYPE = 1 };

bool have_launcher_kill(uint32_t rank) {
  void *(*new_process)(size_t) = dlsym(RTLD_DEFAULT, "PMIx_Proc_create");
  void *(*new_info)(size_t) = dlsym(RTLD_DEFAULT, "PMIx_Info_create");
  void (*load_process)(void *, const char *, uint32_t) = dlsym(RTLD_DEFAULT, "PMIx_Load_procid");
  int (*load_info)(void *, const char *, const void *, uint16_t) = dlsym(RTLD_DEFAULT, "PMIx_Info_load");
  int (*control)(void *, size_t, void *, size_t, void **, size_t *) = dlsym(RTLD_DEFAULT, "PMIx_Job_control");
  const char *job = getenv("PMIX_NAMESPACE");
  if (!new_process || !new_info || !load_process || !load_info || !control || !job)
    return false;
  void *process = new_process(1);
  void *directive = new_info(1);
  if (!process || !directive)
    return false;
  load_process(process, job, rank);
  load_info(directive, KILL_KEY, &(bool){true}, BOOL_TYPE);
  return control(process, 1, directive, 1, &(void *){NULL}, &(size_t){0}) == 0;
}
