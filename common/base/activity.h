// What the master is working on, so that it can say where it, or a worker, ran out of memory.
//
//   Activity outer = activity_set((Activity){describe_place, statement});
//   ...
//   activity_set(outer);
#pragma once

typedef struct {
  char *(*describe)(const void *subject); // "the statement at net.pnk:12:3", which the caller frees; or NULL
  const void *subject;
} Activity;

// Returns the activity that it replaces. It is process-wide, like the handler of exhaustion that reads it.
Activity activity_set(Activity activity);

// "out of memory in the statement at net.pnk:12:3: --max-memory allows ...". The caller frees it.
char *describe_exhaustion(void);
