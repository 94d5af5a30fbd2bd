// A sheet's columns, and the walk over its rows.
#include "master/input/sheets/sheet.h"

#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

bool sheet_locate(Sheet *sheet) {
  return error_prefix(sheet->error, "%s:%zu: ", sheet->file, sheet_line(sheet));
}

bool sheet_locate_cell(Sheet *sheet, size_t column) {
  const char *title = sheet_title(sheet, column);
  error_prefix(sheet->error, "%.*s: ", quoted_length(title), title);
  return sheet_locate(sheet);
}

bool sheet_refuse(Sheet *sheet, const char *format, ...) {
  if (sheet->error->message)
    return false;
  va_list arguments;
  va_start(arguments, format);
  *sheet->error = (Error){STATUS_BAD_INPUT, format_string_from(format, arguments)};
  va_end(arguments);
  return sheet_locate(sheet);
}

bool sheet_refuse_twins(Sheet *sheet, size_t first, size_t second) {
  return sheet_refuse(sheet, "columns %zu and %zu, '%s' and '%s', mean the same; rename one%s", first + 1,
                      second + 1, sheet_title(sheet, first), sheet_title(sheet, second),
                      sheet->takes_columns_flag ? ", or name all with --columns" : "");
}

const char *sheet_title(const Sheet *sheet, size_t column) {
  return column < sheet->columns.count ? sheet->columns.items[column].title : "";
}

const char *sheet_unused_title(const Sheet *sheet) {
  FOR_EACH (column, sheet->columns)
    if (!column->kind && *column->title)
      return column->title;
  return NULL;
}

void sheet_use_column(Sheet *sheet, size_t column, CellKind kind) {
  if (column >= sheet->columns.count)
    return;
  if (kind >= CELLS_NUMBER && sheet->columns.items[column].kind < CELLS_NUMBER)
    PUSH(sheet->numeric, (uint32_t)column);
  sheet->columns.items[column].kind = kind;
}

// The first spelling is the column's own name, so `destination` beside `to` is no twin of it.
static bool find_column(Sheet *sheet, const char *spellings, bool is_own_name, size_t *found) {
  for (size_t column = 0; column < sheet->columns.count; column++) {
    SheetColumn *entry = &sheet->columns.items[column];
    if (is_own_name
            ? !is_title_with_unit(entry->title, spellings, first_spelling(spellings).length, &entry->unit)
            : entry->kind || !title_matches(entry->title, spellings, &entry->unit))
      continue;
    if (*found != NO_COLUMN)
      sheet_refuse_twins(sheet, *found, column);
    *found = column;
  }
  return *found != NO_COLUMN;
}

size_t sheet_column(Sheet *sheet, const char *spellings, CellKind kind) {
  size_t found = NO_COLUMN;
  if (find_column(sheet, spellings, true, &found) || find_column(sheet, spellings, false, &found))
    sheet_use_column(sheet, found, kind);
  return found;
}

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

static bool repeats_header(const Sheet *sheet) {
  FOR_EACH (column, sheet->needed)
    if (strcasecmp(sheet_cell(sheet, *column), sheet_title(sheet, *column)) != 0)
      return false;
  return sheet->needed.count && !sheet->is_headless;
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

// Sets an error for a row that is neither data nor safe to skip.
static bool is_data(Sheet *sheet) {
  const RowScanner *rows = &sheet->rows;
  bool is_full = fills_needed_columns(sheet);
  if (is_blank(sheet) || ((!is_full || sheet->needed.count == 1) && is_total(sheet)) ||
      (sheet->is_headless && is_remark(rows->start)) ||
      (!isalnum((unsigned char)*rows->start) && is_rule(rows->start)))
    return false;
  if (!rows->is_plain && memchr(rows->start, '\x1B', (size_t)(rows->next.text - rows->start)))
    return sheet_refuse(sheet, "the row holds terminal colour codes; export it as plain text");
  if (*rows->start == '#')
    return is_full && sheet_width(sheet) > 1 &&
           sheet_refuse(sheet, "'%s' may start a comment or a %s; remove the row, or put that cell in quotes",
                        sheet_cell(sheet, 0), sheet->row_noun ? sheet->row_noun : "row of the table");
  return repeats_header(sheet) ? sheet_refuse(sheet, "this is a second header; keep one table")
                               : check_shape(sheet);
}

bool sheet_next(Sheet *sheet) {
  while (!sheet->error->message) {
    switch (next_row(&sheet->rows)) {
    case ROW_NONE_LEFT: return false;
    case ROW_BAD_QUOTES:
      return sheet_refuse(sheet, "a quoted cell is not closed, or a quote in it is not doubled");
    case ROW_TOO_WIDE:
      return sheet_refuse(sheet, "the row has more cells than the limit of %d", MOST_COLUMNS);
    case ROW_READ: cut_comment(&sheet->rows);
    }
    if (is_data(sheet))
      return true;
  }
  return false;
}
