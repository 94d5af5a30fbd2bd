// Names as people type and paste them: stray spaces, character entities and separate accents.
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool is_ascii(const char *text);

// The size of the control character that the text starts with, or 0 if it starts with none.
static inline size_t control_size(const char *text) {
  const unsigned char *byte = (const unsigned char *)text;
  if (byte[0] == 0xC2 && byte[1] >= 0x80 && byte[1] < 0xA0)
    return 2;
  return byte[0] < ' ' || byte[0] == 0x7F;
}

// Drops invisible characters and the spaces around the text, and makes each inner run of spaces or
// line breaks one space. Works in place, and returns `text`.
char *tidy_spaces(char *text);

// Tidies spaces and composes accents. `*name` is on the heap, and may be replaced.
void tidy_name(char **name);

// How many bytes of its first line a message should quote: a few dozen, and whole characters.
int quoted_length(const char *text);

// Equal for names that differ only in letter case, width or the punctuation around them. The caller frees it.
char *fold_name(const char *name);

bool is_same_in_any_case(const char *a, const char *b);

// What people write in a cell that they cannot fill: `n/a`, `-`, `TBD`.
bool is_placeholder(const char *text);

#define SPELLINGS_OF_YES "true|yes|y|1|1.0|on|x|ja"
#define SPELLINGS_OF_NO "false|no|n|0|0.0|off|nein"
