// The one place where users' files are read and their text is decoded.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

#define LARGEST_INPUT ((size_t)1 << 30)

// Reads a whole file, or standard input for "-". A NUL follows the bytes, outside their count.
bool read_input(const char *path, Bytes *content, Error *error);

// For messages: the path, or "standard input".
const char *name_of_input(const char *path);

// Rewrites `content` as valid UTF-8 with "\n" line ends, no byte-order mark and no NUL but the one
// that follows it. `name` is for messages.
bool decode_text(const char *name, Bytes *content, Error *error);
