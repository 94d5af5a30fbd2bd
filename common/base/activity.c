#include "common/base/activity.h"

#include "common/base/footprint.h"
#include "common/base/memory.h"

#include <stdlib.h>

static Activity current;

Activity activity_set(Activity activity) {
  Activity outer = current;
  current = activity;
  return outer;
}

char *describe_exhaustion(void) {
  uint64_t limit = chosen_memory_limit();
  char *place = current.describe ? current.describe(current.subject) : NULL;
  char *what = place ? format_string("out of memory in %s", place) : copy_string("out of memory");
  free(place);
  if (!limit)
    return what;
  char *whole = format_string("%s: --max-memory allows each rank %.6g MiB", what, (double)limit / (1 << 20));
  free(what);
  return whole;
}
