// What this rank is working on, so that it can say where it ran out of memory.
//
//   Activity outer = activity_set((Activity){describe_place, statement});
//   ...
//   activity_set(outer);
#pragma once

typedef struct {
  char *(*describe)(const void *subject); // such as "net.pnk:12", which the caller frees; or NULL
  const void *subject;
} Activity;

// Returns the activity that it replaces. It is process-wide, like the handler of exhaustion that reads it.
Activity activity_set(Activity activity);

// The caller frees it. NULL if there is nothing to say.
char *activity_describe(void);
