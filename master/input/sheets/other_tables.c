#include "master/input/sheets/other_tables.h"

#include "master/input/sheets/end_titles.h"
#include "master/input/sheets/figures.h"
#include "master/input/sheets/harmless_titles.h"
#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

Recurrence recurrence_of(const RowScanner *row, const size_t columns[2], RowPlace start, size_t end) {
  RowScanner rows = {.next = start, .separator = row->separator};
  Recurrence found = RECURS_NEVER;
  while (found != RECURS_IN_ANOTHER_ROW && next_data_row(&rows) && rows.line < end) {
    bool equal[2][2];
    for (int i = 0; i < 4; i++) {
      const char *name = cell_at(row, columns[i / 2]);
      equal[i / 2][i % 2] =
          *name && rows.line != row->line && strcmp(name, cell_at(&rows, columns[i % 2])) == 0;
    }
    if (equal[0][0] && equal[1][1])
      found = RECURS_AS_SAME_ROW;
    else if (equal[0][0] || equal[0][1] || equal[1][0] || equal[1][1])
      found = RECURS_IN_ANOTHER_ROW;
  }
  row_scanner_release(&rows);
  return found;
}

static size_t count_filled(const RowScanner *row) {
  size_t count = 0;
  for (size_t column = 0; column < row->cells.count; column++)
    count += *cell_at(row, column) != '\0';
  return count;
}

static bool repeats_header(const Sheet *sheet, const RowScanner *row) {
  FOR_EACH (column, sheet->needed)
    if (strcasecmp(cell_at(row, *column), sheet->columns.items[*column].original) != 0)
      return false;
  return sheet->needed.count && !sheet->is_headless;
}

static bool is_known_title(const char *cell) {
  UnitName unit;
  return is_harmless_title(cell) || resembles_figure(cell) ||
         title_matches(cell, "volume|demand|traffic|capacity|bandwidth|cost|metric|group|srlg|status", &unit);
}

// Whether the row has no number, and enough cells that are titles. Less is asked of it under a caption, and
// where it is too wide or has a word in a column of numbers, since it could then be no data anyway.
static bool looks_like_header(const Sheet *sheet, const RowScanner *row, bool has_caption) {
  size_t known = 0;
  for (size_t column = 0; column < row->cells.count; column++)
    if (isdigit((unsigned char)*cell_at(row, column)))
      return false;
  for (size_t column = 0; column < row->cells.count; column++)
    known += *cell_at(row, column) && is_known_title(cell_at(row, column));
  bool has_stray_word = false;
  FOR_EACH (column, sheet->numeric)
    has_stray_word |= !is_placeholder(cell_at(row, *column));
  size_t filled = count_filled(row);
  bool is_wider = filled > sheet->columns.count && !sheet->is_headless && sheet->follows_gap;
  if (filled < 2 || is_wider || has_caption + has_stray_word + (known > 0) >= 2)
    return filled >= 2;
  FOR_EACH (column, sheet->needed)
    if (*cell_at(row, *column) && !is_known_title(cell_at(row, *column)))
      return false;
  return 2 * known > filled;
}

// Switches may be called `start` or "Site A". The answer is kept, so that the rows are searched only once.
static bool names_things(Sheet *sheet, const RowScanner *row, bool has_caption) {
  size_t columns[] = {0, 0};
  for (size_t i = 0; i < LENGTH(columns) && sheet->needed.count; i++)
    columns[i] = sheet->needed.items[i < sheet->needed.count ? i : 0];
  bool is_plain = end_rank(cell_at(row, columns[0]), 0) == 1 && !could_name_node(cell_at(row, columns[1]));
  sheet->has_titles_as_names = sheet->has_titles_as_names ||
                               recurrence_of(row, columns, sheet->first_row, row->line) ||
                               (!has_caption && !is_plain &&
                                recurrence_of(row, columns, row->next, SIZE_MAX) == RECURS_IN_ANOTHER_ROW);
  return sheet->has_titles_as_names;
}

static bool is_header(Sheet *sheet, const RowScanner *row, bool has_caption) {
  return repeats_header(sheet, row) ||
         (looks_like_header(sheet, row, has_caption) && !names_things(sheet, row, has_caption));
}

static bool is_caption(Sheet *sheet) {
  enum { MOST_CAPTION_ROWS = 4 };
  RowScanner rows = {.next = sheet->rows.next, .separator = sheet->rows.separator};
  for (int row = 0; row < MOST_CAPTION_ROWS && next_data_row(&rows) && count_filled(&rows) < 2;)
    row++;
  bool is_above_header = is_header(sheet, &rows, true);
  row_scanner_release(&rows);
  return is_above_header;
}

// A quick look, since nearly all rows are data.
static bool may_be_header(const Sheet *sheet) {
  const char *cell = sheet_cell(sheet, sheet->needed.count ? sheet->needed.items[0] : 0);
  char first = (char)(*cell | 0x20); // in lower case
  return (first == 's' || first == 'f' || first == 't' || first == 'd') &&
         isalpha((unsigned char)cell[*cell != '\0']) &&
         word_is((Spelling){cell, strlen(cell)}, "source|target|from|to|src|dst");
}

static size_t count_rows_left(const Sheet *sheet) {
  size_t count = 0;
  for (const char *line = sheet->rows.start; *line; line += *line == '\n') {
    count += !is_remark(line);
    line = strchrnul(line, '\n');
  }
  return count;
}

bool starts_another_table(Sheet *sheet, bool is_full) {
  const RowScanner *row = &sheet->rows;
  enum { MOST_SUSPECTS = 1000 }; // the test is slow, and some files have a blank row after every one
  bool is_suspect =
      (sheet->follows_gap && sheet->suspect_count++ < MOST_SUSPECTS) || !is_full || may_be_header(sheet);
  bool starts = repeats_header(sheet, row);
  if (!starts && is_suspect && *row->start != '#' && (sheet->row_count || sheet->filtered_count))
    starts = count_filled(row) == 1 ? is_caption(sheet) : is_header(sheet, row, false);
  if (!starts)
    return false;
  intake_warn(&sheet->intake, "%s:%zu: another table starts here, with '%.*s', and is not read; %s",
              sheet->file, sheet_line(sheet), quoted_length(row->start), row->start,
              repeats_header(sheet, row) ? "if its rows belong to the first, remove its header"
                                         : "to read it, save it as a file of its own");
  record_omitted_rows(&sheet->intake, sheet->file, count_rows_left(sheet), "of another table");
  return true;
}

static bool names_any(const Sheet *sheet, const Interner *names) {
  enum { SAMPLED_ROWS = 10000 };
  RowScanner rows = {.next = sheet->first_row, .separator = sheet->rows.separator};
  bool found = false;
  for (size_t row = 0; row < SAMPLED_ROWS && !found && next_data_row(&rows); row++)
    FOR_EACH (column, sheet->needed) {
      const char *cell = cell_at(&rows, *column);
      found |= *cell && interner_find(names, cell, strlen(cell)) != NO_HANDLE;
    }
  row_scanner_release(&rows);
  return found;
}

// A title may have a few rows such as "Author,Ops". Data has more, or names what the table names.
void warn_of_table_above(Sheet *sheet) {
  enum { MOST_TITLE_CELLS = 11 };
  RowScanner rows = {.next = {sheet->text, 1}, .separator = sheet->rows.separator};
  Interner cells = {0};
  size_t first_line = 0;
  size_t row_count = 0;
  size_t cell_count = 0;
  while (next_data_row(&rows) && rows.line < sheet->header_line) {
    if (count_filled(&rows) < 2)
      continue;
    first_line = row_count++ ? first_line : rows.line;
    cell_count += count_filled(&rows);
    for (size_t column = 0; column < rows.cells.count; column++)
      intern(&cells, cell_at(&rows, column), strlen(cell_at(&rows, column)));
  }
  bool is_prose = rows.separator == ' ';
  bool is_one_row = row_count == 1 && is_prose;
  if (row_count && !is_one_row &&
      ((row_count > 2 && cell_count > MOST_TITLE_CELLS && !is_prose) || names_any(sheet, &cells))) {
    intake_warn(&sheet->intake,
                "%s:%zu: the rows from here to the header on line %zu look like another table, and are not "
                "read; to read them instead, give their columns known titles with --rename",
                sheet->file, first_line, sheet->header_line);
    record_omitted_rows(&sheet->intake, sheet->file, row_count, "above the header");
  }
  interner_release(&cells);
  row_scanner_release(&rows);
}
