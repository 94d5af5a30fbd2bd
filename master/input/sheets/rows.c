// A line with no quotes is cut at its separators. The others go to libcsv, a line at a time, so that each
// row's line is known.
#include "master/input/sheets/rows.h"

#include "master/input/sheets/names.h"

#include <csv.h>
#include <string.h>

typedef struct {
  RowScanner *rows;
  bool has_ended;
} Progress;

static void add_cell(RowScanner *rows, const char *bytes, size_t size) {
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

static void on_cell(void *bytes, size_t size, void *context) {
  add_cell(((Progress *)context)->rows, bytes, size);
}

static void on_row_end(int terminator, void *context) {
  (void)terminator;
  ((Progress *)context)->has_ended = true;
}

static void *resize_buffer(void *block, size_t size) { return reallocate(block, size, 1); }

static bool feed_line(struct csv_parser *parser, Progress *progress) {
  RowScanner *rows = progress->rows;
  const char *line = rows->next.text;
  const char *end = strchrnul(line, '\n');
  rows->next.text = end + (*end == '\n');
  rows->next.line++;
  size_t size = (size_t)(rows->next.text - line);
  csv_set_blk_size(parser, csv_get_buffer_size(parser) + size + 1); // it would grow by small, equal steps
  char *spaced = rows->separator == ' ' && memchr(line, '\t', size) ? copy_array(line, size, 1) : NULL;
  for (size_t i = 0; spaced && i < size; i++)
    if (spaced[i] == '\t')
      spaced[i] = ' ';
  size_t parsed = csv_parse(parser, spaced ? spaced : line, size, on_cell, on_row_end, progress);
  free(spaced);
  if (parsed != size)
    return false;
  return *rows->next.text || progress->has_ended || csv_fini(parser, on_cell, on_row_end, progress) == 0;
}

// A quote inside a bare cell, as in `19" rack`, is an error only to a strict parser. But a lax one lets
// a quote that is never closed swallow the rows up to the next.
static bool parse_row(RowScanner *rows, bool is_strict) {
  struct csv_parser parser;
  csv_init(&parser, CSV_REPALL_NL | (is_strict ? CSV_STRICT | CSV_STRICT_FINI : 0));
  csv_set_delim(&parser, (unsigned char)rows->separator);
  csv_set_realloc_func(&parser, resize_buffer);
  rows->next.text = rows->start;
  rows->next.line = rows->line;
  rows->cells.count = rows->text.count = 0;
  Progress progress = {rows, false};
  bool valid;
  do
    valid = feed_line(&parser, &progress);
  while (valid && is_strict && !progress.has_ended && *rows->next.text);
  csv_free(&parser);
  return valid && (progress.has_ended || !*rows->next.text);
}

static bool separates(const RowScanner *rows, char letter) {
  return letter == rows->separator || (letter == '\t' && rows->separator == ' ');
}

static bool has_quoted_cell(const RowScanner *rows) {
  bool at_start = true;
  for (const char *next = rows->start; *next && *next != '\n'; next++) {
    if (at_start && *next == '"')
      return true;
    at_start = separates(rows, *next) || (at_start && (*next == ' ' || *next == '\t'));
  }
  return false;
}

// Printable ASCII with no space, no quote and no entity needs no tidying.
static bool is_plain(char letter) { return letter > '\'' && letter < 0x7F; }

// Returns false at a quote.
static bool cut_line(RowScanner *rows) {
  const char *end = strchrnul(rows->start, '\n');
  size_t size = (size_t)(end - rows->start);
  char *text = memcpy(RESERVE(rows->text, size + 1), rows->start, size);
  const char separator = rows->separator;
  text[size] = separator;
  rows->cells.count = 0;
  for (char *next = text; next <= text + size && rows->cells.count <= MOST_COLUMNS; next++) {
    char *cell = next;
    bool is_tidy = true;
    for (;; next++) {
      while (is_plain(*next) && *next != separator)
        next++;
      if (separates(rows, *next))
        break;
      if (*next == '"')
        return false;
      is_tidy = false;
    }
    *next = '\0';
    if (!is_tidy)
      tidy_spaces(cell);
    rows->is_plain &= is_tidy;
    if (*cell || separator != ' ')
      PUSH(rows->cells, (uint32_t)(cell - text));
  }
  rows->next = (RowPlace){end + (*end == '\n'), rows->line + 1};
  return true;
}

static void cut_at_wide_gaps(RowScanner *rows) {
  const char *end = strchrnul(rows->start, '\n');
  rows->cells.count = rows->text.count = 0;
  rows->is_plain = false;
  for (const char *next = rows->start; (next += strspn(next, " \t")) < end;) {
    const char *cell = next;
    while (next < end && *next != '\t' && (*next != ' ' || !strchr(" \t", next[1])))
      next++;
    bool is_quoted = next - cell > 1 && *cell == '"' && next[-1] == '"';
    add_cell(rows, cell + is_quoted, (size_t)(next - cell) - (is_quoted ? 2 : 0));
  }
  rows->next = (RowPlace){end + (*end == '\n'), rows->line + 1};
}

static bool parse_quoted_row(RowScanner *rows) {
  rows->is_plain = false;
  return parse_row(rows, true) || (!has_quoted_cell(rows) && parse_row(rows, false));
}

RowOutcome next_row(RowScanner *rows) {
  if (!*rows->next.text)
    return ROW_NONE_LEFT;
  rows->start = rows->next.text;
  rows->line = rows->next.line;
  rows->is_plain = true;
  if (rows->separator == WIDE_GAP)
    cut_at_wide_gaps(rows);
  else if (!cut_line(rows) && !parse_quoted_row(rows))
    return ROW_BAD_QUOTES;
  return rows->cells.count > MOST_COLUMNS ? ROW_TOO_WIDE : ROW_READ;
}

void row_scanner_release(RowScanner *rows) {
  RELEASE(rows->cells);
  RELEASE(rows->text);
}
