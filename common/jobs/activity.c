#include "common/jobs/activity.h"

#include <stddef.h>

static Activity current;

Activity activity_set(Activity activity) {
  Activity outer = current;
  current = activity;
  return outer;
}

char *activity_describe(void) { return current.describe ? current.describe(current.subject) : NULL; }
