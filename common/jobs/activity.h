// What this rank is working on, so that it can say where it ran out of memory.
//
//   Activity outer = activity_set((Activity){describe_place, statement});
//   ...
//   activity_set(outer);
#pragma once

#include <stdint.h>

typedef struct {
  char *(*describe)(const void *subject); // such as "net.pnk:12", which the caller frees; or NULL
  const void *subject;
} Activity;

// Returns the activity that it replaces. It is process-wide, like the handler of exhaustion that reads it.
Activity activity_set(Activity activity);

// "out of memory at net.pnk:12: --max-memory allows ...", for a limit in bytes or 0. The caller frees it.
char *describe_exhaustion(uint64_t limit);
