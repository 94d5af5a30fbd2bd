// Names, and other text of the user's, on their way out. Whatever they hold, the output is valid UTF-8.
#pragma once

#include "common/base/budget.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// Writes the character that `text` starts with, or U+FFFD for a byte that starts none. Returns how many bytes
// it has used.
size_t write_wide_character(const char *text, FILE *out);

static inline size_t write_character(const char *text, FILE *out) {
  if ((unsigned char)*text >= 0x80)
    return write_wide_character(text, out);
  putc_unlocked(*text, out);
  return 1;
}

// With anything that could steer a terminal replaced.
void write_printable(const char *text, FILE *out);
// The same, but line breaks and tabs stay.
void write_printable_lines(const char *text, FILE *out);
// Formats a line that may hold such text, and ends it.
void write_line(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

typedef struct {
  bool guard;  // the `'` that keeps a spreadsheet from taking the text for a formula
  bool quotes; // even if the text does not need them
} CellMarks;
void write_csv_cell(const char *text, CellMarks marks, FILE *out);

// As `stopped_by` has it: NULL, "time limit", "interrupt" or "memory".
const char *stop_name(StopReason stop);

static inline const char *plural(uint64_t count, const char *ending) { return count == 1 ? "" : ending; }
