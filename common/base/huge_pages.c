// All of this is advice, to glibc and to Linux; where either declines, only speed is lost.
#include "common/base/huge_pages.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { STRIDE = 32 << 20, STRIDES_IN_A_LIMIT = 64 };

// Room that is set aside counts against a limit, which matters unless the limit is far larger.
static bool is_tight(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur / STRIDES_IN_A_LIMIT < STRIDE;
}

// The heap then grows in steps of this size, and smaller blocks that are freed are reused, not unmapped.
static void grow_heap_in_strides(int stride) {
#ifdef M_TOP_PAD
  mallopt(M_MMAP_THRESHOLD, stride);
  mallopt(M_TOP_PAD, stride);
  mallopt(M_TRIM_THRESHOLD, 4 * stride);
#endif
}

void fit_heap_to_limit(size_t limit) {
  if (limit / STRIDES_IN_A_LIMIT >= STRIDE)
    return;
  grow_heap_in_strides((int)(limit / STRIDES_IN_A_LIMIT));
#ifdef M_TOP_PAD
  malloc_trim(0);
#endif
}

void ask_for_huge_pages(void *block, size_t size) {
  if (is_tight(RLIMIT_DATA) || is_tight(RLIMIT_AS))
    return;
  grow_heap_in_strides(STRIDE);
  char *start = (char *)block - (uintptr_t)block % (uintptr_t)sysconf(_SC_PAGESIZE);
  char *end_of_heap = sbrk(0);
  bool is_in_heap = (uintptr_t)block < (uintptr_t)end_of_heap;
  madvise(start, (size_t)((is_in_heap ? end_of_heap : (char *)block + size) - start), MADV_HUGEPAGE);
}
