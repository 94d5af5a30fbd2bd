// The walk over a sheet's rows: which are data, which are safe to skip, and where the table ends.
#include "master/input/sheets/sheet.h"

#include "master/input/sheets/header.h"
#include "master/input/sheets/other_tables.h"

#include <ctype.h>
#include <string.h>

static bool is_digits(const char *cell, const char *suffixes) {
  size_t count = strspn(cell, "0123456789");
  return count && !cell[count + strspn(cell + count, suffixes)];
}

// Whether a bare decimal comma seems to have cut this number in two.
static bool is_cut(const Sheet *sheet, size_t column) {
  const char *cell = sheet_cell(sheet, column);
  const char *rest = sheet_cell(sheet, column + 1);
  bool is_padded = cell[0] == '0' && !cell[1] && rest[0] == '0' && strspn(rest, "0123456789") > 1;
  bool is_wide = sheet_width(sheet) > sheet->columns.count && !sheet->is_headless;
  return (is_padded || is_wide) && is_digits(cell, "") && is_digits(rest, " %");
}

static bool check_shape(Sheet *sheet) {
  char separator = (char)(sheet->rows.separator == WIDE_GAP ? ' ' : sheet->rows.separator);
  FOR_EACH (column, sheet->numeric)
    if (separator == ',' && is_cut(sheet, *column))
      return sheet_refuse(
          sheet, "'%s,%s' may be two cells, or one number with a decimal comma; write a decimal point",
          sheet_cell(sheet, *column), sheet_cell(sheet, *column + 1));
  for (size_t column = sheet->titled_count; column < sheet_width(sheet); column++) {
    const char *cell = sheet_cell(sheet, column);
    bool is_beyond = column >= sheet->columns.count;
    if (*cell && sheet->is_headless && is_beyond && !sheet->first_wider_line)
      sheet->first_wider_line = sheet_line(sheet);
    if (*cell && !sheet->is_headless && (is_beyond || is_digits(cell, " %")))
      return sheet_refuse(sheet, "'%s' stands in a column with no name; put a cell that holds '%c' in quotes",
                          cell, separator);
  }
  return separator != ' ' || sheet_width(sheet) >= sheet->columns.count ||
         sheet_refuse(sheet, "the row has fewer cells than there are columns; separate cells with commas");
}

static bool is_blank(const Sheet *sheet) {
  for (size_t column = 0; column < sheet->columns.count && column < sheet_width(sheet); column++)
    if (sheet->columns.items[column].kind && *sheet_cell(sheet, column))
      return false;
  return true;
}

static bool fills_needed_columns(const Sheet *sheet) {
  FOR_EACH (column, sheet->needed)
    if (!*sheet_cell(sheet, *column))
      return false;
  return true;
}

static bool is_total(const Sheet *sheet) {
  size_t column = 0;
  while (column < sheet_width(sheet) && !*sheet_cell(sheet, column))
    column++;
  return spelling_of(sheet_cell(sheet, column), "total|sum|totals|total:|grand total");
}

// Between blanks, a `#` by itself starts a comment.
static void cut_comment(RowScanner *rows) {
  for (size_t column = 0; rows->separator == ' ' && !rows->is_plain && column < rows->cells.count; column++)
    if (strcmp(cell_at(rows, column), "#") == 0)
      rows->cells.count = column;
}

// A rule such as "-----+-----" under a header.
static bool is_rule(const char *line) {
  size_t length = strspn(line, "-=+|: \t");
  return (!line[length] || line[length] == '\n') &&
         (memmem(line, length, "---", 3) || memmem(line, length, "===", 3) ||
          (memmem(line, length, ":-", 2) && memchr(line, '|', length)));
}

static bool is_empty(const Sheet *sheet) {
  for (size_t column = 0; column < sheet_width(sheet); column++)
    if (*sheet_cell(sheet, column))
      return false;
  return true;
}

static bool is_spacer(const Sheet *sheet) {
  const char *line = sheet->rows.start;
  return !isalnum((unsigned char)*line) &&
         (is_empty(sheet) || is_rule(line) || (sheet->is_headless && is_remark(line)));
}

static bool passes_filters(Sheet *sheet) {
  FOR_EACH (filter, sheet->filters)
    if (!passes_filter(filter->rule, sheet_name(sheet, filter->column)))
      return false;
  return true;
}

static bool check_formulas(Sheet *sheet) {
  for (size_t column = 0; column < sheet->columns.count && column < sheet_width(sheet); column++)
    if (sheet->columns.items[column].kind && strcmp(sheet_cell(sheet, column), UNCALCULATED) == 0)
      return sheet_refuse(sheet,
                          "%s: the formula has no stored value; open the workbook in a spreadsheet program, "
                          "and save it",
                          sheet_title(sheet, column));
  return true;
}

static void take_samples(Sheet *sheet) {
  for (size_t column = 0; column < sheet->columns.count && column < sheet_width(sheet); column++) {
    const char *cell = sheet_cell(sheet, column);
    SheetColumn *entry = &sheet->columns.items[column];
    if (entry->sample || !*cell)
      continue;
    entry->sample = arena_copy_text(&sheet->titles, cell, strlen(cell));
    sheet->unsampled_count--;
  }
}

// Sets an error for a row that is neither data nor safe to skip.
static bool is_data(Sheet *sheet, bool is_full) {
  const RowScanner *rows = &sheet->rows;
  if (is_blank(sheet) || ((!is_full || sheet->needed.count == 1) && is_total(sheet))) {
    sheet->note_count++;
    return false;
  }
  if (!rows->is_plain && memchr(rows->start, '\x1B', (size_t)(rows->next.text - rows->start)))
    return sheet_refuse(sheet, "the row holds terminal colour codes; export it as plain text");
  if (*rows->start == '#')
    return is_full && sheet_width(sheet) > 1 &&
           sheet_refuse(sheet, "'%s' may start a comment or a %s; remove the row, or put that cell in quotes",
                        sheet_cell(sheet, 0), sheet->row_noun ? sheet->row_noun : "row of the table");
  if (!check_shape(sheet))
    return false;
  if (!passes_filters(sheet)) {
    sheet->filtered_count++;
    return false;
  }
  if (sheet->unsampled_count)
    take_samples(sheet);
  return !sheet->is_typed || rows->is_plain || check_formulas(sheet);
}

static bool finish_table(Sheet *sheet) {
  record_omitted_rows(&sheet->intake, sheet->file, sheet->filtered_count, "not kept by --where");
  record_omitted_rows(&sheet->intake, sheet->file, sheet->note_count, "with only a total or a note");
  warn_of_table_above(sheet);
  if (sheet->filtered_count && !sheet->row_count)
    bad_input(sheet->error, "%s: --where keeps none of its %zu rows", sheet->file, sheet->filtered_count);
  return false;
}

bool sheet_next(Sheet *sheet) {
  sheet->follows_gap = false;
  while (!sheet->error->message) {
    switch (next_row(&sheet->rows)) {
    case ROW_NONE_LEFT: return finish_table(sheet);
    case ROW_BAD_QUOTES:
      return sheet_refuse(sheet, "a quoted cell is not closed, or a quote in it is not doubled");
    case ROW_TOO_WIDE:
      return sheet_refuse(sheet, "the row has more cells than the limit of %d", MOST_COLUMNS);
    case ROW_READ: cut_comment(&sheet->rows);
    }
    bool is_full = fills_needed_columns(sheet);
    if (!is_spacer(sheet)) {
      if (starts_another_table(sheet, is_full))
        return finish_table(sheet);
      if (is_data(sheet, is_full))
        return ++sheet->row_count;
    }
    sheet->follows_gap |= !is_full;
  }
  return false;
}
