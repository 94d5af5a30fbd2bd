#include "common/base/footprint.h"

#include "common/base/platform.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static uint64_t allowed_bytes; // process-wide, like the limit itself

static uint64_t bytes_after(const char *status, const char *label) {
  const char *line = strstr(status, label);
  return line ? strtoull(line + strlen(label), NULL, 10) * 1024 : 0;
}

// getrusage() will not do: its peak starts from that of the parent.
Footprint measure_footprint(void) {
  char status[8192] = "";
  int file = platform_owns_process() ? open("/proc/self/status", O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0)
    return (Footprint){0};
  ssize_t length = read(file, status, sizeof status - 1);
  close(file);
  if (length < 0)
    return (Footprint){0};
  uint64_t reserved = bytes_after(status, "VmData:");
  uint64_t touched = bytes_after(status, "RssAnon:");
  return (Footprint){.resident = bytes_after(status, "VmRSS:"),
                     .peak = bytes_after(status, "VmHWM:"),
                     .untouched = reserved > touched ? reserved - touched : 0};
}

void limit_memory(uint64_t bytes) {
  struct rlimit limit;
  if (bytes == allowed_bytes || !platform_owns_process() || getrlimit(RLIMIT_DATA, &limit) != 0)
    return;
  allowed_bytes = bytes;
  uint64_t wanted = RLIM_INFINITY;
  if (bytes && __builtin_add_overflow(bytes, measure_footprint().untouched, &wanted))
    wanted = RLIM_INFINITY;
  limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
  setrlimit(RLIMIT_DATA, &limit);
}

void reserve_outside_limit(void (*reserve)(void *context), void *context) {
  struct rlimit limit;
  if (!allowed_bytes || getrlimit(RLIMIT_DATA, &limit) != 0) {
    reserve(context);
    return;
  }
  uint64_t before = measure_footprint().untouched;
  setrlimit(RLIMIT_DATA, &(struct rlimit){limit.rlim_max, limit.rlim_max});
  reserve(context);
  uint64_t after = measure_footprint().untouched;
  uint64_t reserved = after > before ? after - before : 0;
  limit.rlim_cur = reserved < limit.rlim_max - limit.rlim_cur ? limit.rlim_cur + reserved : limit.rlim_max;
  setrlimit(RLIMIT_DATA, &limit);
}
