// libcsv is fed a line at a time, so that each row's line is known.
#include "master/network/rows.h"

#include "master/network/names.h"

#include <csv.h>
#include <string.h>

typedef struct {
  Rows *rows;
  bool has_ended;
} Progress;

static void on_cell(void *bytes, size_t size, void *context) {
  Rows *rows = ((Progress *)context)->rows;
  if ((!size && rows->separator == ' ') || rows->cells.count > MOST_COLUMNS)
    return;
  PUSH(rows->cells, (uint32_t)rows->text.count);
  RESERVE(rows->text, rows->text.count + size + 1);
  char *cell = (char *)rows->text.items + rows->text.count;
  if (size)
    memcpy(cell, bytes, size);
  cell[size] = '\0';
  rows->text.count += strlen(tidy_spaces(cell)) + 1;
}

static void on_row_end(int terminator, void *context) {
  (void)terminator;
  ((Progress *)context)->has_ended = true;
}

static void *resize_buffer(void *block, size_t size) { return reallocate(block, size, 1); }

static bool feed_line(struct csv_parser *parser, Progress *progress) {
  Rows *rows = progress->rows;
  const char *line = rows->next;
  const char *end = strchrnul(line, '\n');
  rows->next = end + (*end == '\n');
  rows->next_line++;
  size_t size = (size_t)(rows->next - line);
  csv_set_blk_size(parser, csv_get_buffer_size(parser) + size + 1); // it would grow by small, equal steps
  if (csv_parse(parser, line, size, on_cell, on_row_end, progress) != size)
    return false;
  return *rows->next || progress->has_ended || csv_fini(parser, on_cell, on_row_end, progress) == 0;
}

// A quote inside a bare cell, as in `19" rack`, is an error only to a strict parser. But a lax one lets
// a quote that is never closed swallow the rows up to the next.
static bool parse_row(Rows *rows, bool is_strict) {
  struct csv_parser parser;
  csv_init(&parser, CSV_REPALL_NL | (is_strict ? CSV_STRICT | CSV_STRICT_FINI : 0));
  csv_set_delim(&parser, (unsigned char)rows->separator);
  csv_set_realloc_func(&parser, resize_buffer);
  rows->next = rows->start;
  rows->next_line = rows->line;
  rows->cells.count = rows->text.count = 0;
  Progress progress = {rows, false};
  bool valid;
  do
    valid = feed_line(&parser, &progress);
  while (valid && is_strict && !progress.has_ended && *rows->next);
  csv_free(&parser);
  return valid && (progress.has_ended || !*rows->next);
}

static bool has_quoted_cell(const Rows *rows) {
  bool at_start = true;
  for (const char *next = rows->start; *next && *next != '\n'; next++) {
    if (at_start && *next == '"')
      return true;
    at_start = *next == rows->separator || (at_start && (*next == ' ' || *next == '\t'));
  }
  return false;
}

RowOutcome next_row(Rows *rows) {
  if (!*rows->next)
    return ROW_NONE_LEFT;
  rows->start = rows->next;
  rows->line = rows->next_line;
  if (!parse_row(rows, true) && (has_quoted_cell(rows) || !parse_row(rows, false)))
    return ROW_BAD_QUOTES;
  return rows->cells.count > MOST_COLUMNS ? ROW_TOO_WIDE : ROW_READ;
}

void rows_release(Rows *rows) {
  RELEASE(rows->cells);
  RELEASE(rows->text);
}
