#pragma once

#include "common/base/vector.h"

#include <string.h>

static inline void bytes_append(Bytes *bytes, const void *more, size_t size) {
  if (size)
    memcpy(RESERVE(*bytes, bytes->count + size) + bytes->count, more, size);
  bytes->count += size;
}
