#include "common/base/footprint.h"

#include "common/base/huge_pages.h"
#include "common/base/platform.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

// Process-wide, like the limit itself.
static bool is_limited;
static uint64_t chosen_bytes, allowed_bytes = UINT64_MAX;

// It allocates nothing, since memory may have run out.
static bool read_small_file(const char *path, char *text, size_t size) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  ssize_t length = read(file, text, size - 1);
  close(file);
  text[length > 0 ? length : 0] = '\0';
  return length > 0;
}

static uint64_t bytes_after(const char *status, const char *label) {
  const char *line = strstr(status, label);
  return line ? strtoull(line + strlen(label), NULL, 10) * 1024 : 0;
}

// getrusage() will not do: its peak starts from that of the parent.
Footprint measure_footprint(void) {
  char status[8192];
  if (!platform_owns_process() || !read_small_file("/proc/self/status", status, sizeof status))
    return (Footprint){0};
  uint64_t reserved = bytes_after(status, "VmData:");
  uint64_t touched = bytes_after(status, "RssAnon:");
  return (Footprint){.resident = bytes_after(status, "VmRSS:"),
                     .peak = bytes_after(status, "VmHWM:"),
                     .untouched = reserved > touched ? reserved - touched : 0};
}

// UINT64_MAX if there is none.
static uint64_t limit_in(const char *folder, const char *group, const char *name) {
  char path[PATH_MAX];
  char text[32];
  snprintf(path, sizeof path, "%s%s/%s", folder, group, name);
  uint64_t bytes = read_small_file(path, text, sizeof text) ? strtoull(text, NULL, 10) : 0;
  return bytes ? bytes : UINT64_MAX;
}

// The least limit of this process's control group and those above it. `label` starts its line in /proc.
static uint64_t group_limit(const char *label, const char *folder, const char *name) {
  char groups[4096];
  char *group = read_small_file("/proc/self/cgroup", groups, sizeof groups) ? strstr(groups, label) : NULL;
  uint64_t least = UINT64_MAX;
  if (!group)
    return least;
  group += strlen(label);
  for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
    *end = '\0';
    least = MIN(least, limit_in(folder, group, name));
  }
  return least;
}

// Past nine tenths of what there is, the kernel would soon kill the process without a word.
static uint64_t machine_limit(void) {
  struct sysinfo machine;
  if (sysinfo(&machine) != 0)
    return UINT64_MAX;
  uint64_t installed = ((uint64_t)machine.totalram + machine.totalswap) * machine.mem_unit;
  uint64_t unified = group_limit("0::", "/sys/fs/cgroup", "memory.max");
  uint64_t legacy = group_limit(":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes");
  return MIN(installed, MIN(unified, legacy)) / 10 * 9;
}

void limit_memory(uint64_t bytes) {
  struct rlimit limit;
  if ((is_limited && bytes == chosen_bytes) || !platform_owns_process() ||
      getrlimit(RLIMIT_DATA, &limit) != 0)
    return;
  is_limited = true;
  chosen_bytes = bytes;
  uint64_t wanted;
  allowed_bytes = bytes ? bytes : machine_limit();
  fit_heap_to_limit(allowed_bytes);
  if (__builtin_add_overflow(allowed_bytes, measure_footprint().untouched, &wanted))
    wanted = RLIM_INFINITY;
  limit.rlim_cur = MIN(wanted, bytes ? limit.rlim_max : limit.rlim_cur);
  setrlimit(RLIMIT_DATA, &limit);
}

uint64_t chosen_memory_limit(void) { return chosen_bytes; }

uint64_t memory_limit(void) { return allowed_bytes; }

void lift_memory_limit(void) {
  struct rlimit limit;
  if (is_limited && getrlimit(RLIMIT_DATA, &limit) == 0)
    setrlimit(RLIMIT_DATA, &(struct rlimit){limit.rlim_max, limit.rlim_max});
  is_limited = false;
}

void reserve_outside_limit(void (*reserve)(void *context), void *context) {
  struct rlimit limit;
  if (!is_limited || getrlimit(RLIMIT_DATA, &limit) != 0) {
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
