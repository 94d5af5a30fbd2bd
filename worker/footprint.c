#include "worker/footprint.h"

#include "common/base/memory.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

// Linux leaves 128 MB free below the stack, whatever the limit was when the process started.
enum { STACK_BYTES = 100 << 20 };

static uint64_t bytes_after(const char *status, const char *label) {
  const char *line = strstr(status, label);
  return line ? strtoull(line + strlen(label), NULL, 10) * 1024 : 0;
}

// getrusage() will not do: its peak starts from that of the parent.
Footprint measure_footprint(void) {
  char status[8192] = "";
  int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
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
  if (getrlimit(RLIMIT_DATA, &limit) != 0)
    return;
  uint64_t wanted = RLIM_INFINITY;
  if (bytes && __builtin_add_overflow(bytes, measure_footprint().untouched, &wanted))
    wanted = RLIM_INFINITY;
  limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
  setrlimit(RLIMIT_DATA, &limit);
}

char *describe_exhaustion(uint64_t limit) {
  return limit ? format_string("out of memory: --max-memory allows each rank %.6g MiB",
                               (double)limit / (1 << 20))
               : copy_string("out of memory");
}

void deepen_stack(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= STACK_BYTES)
    return;
  limit.rlim_cur = limit.rlim_max < STACK_BYTES ? limit.rlim_max : STACK_BYTES;
  setrlimit(RLIMIT_STACK, &limit);
}
