// The header is the first row that has the needed columns, under any separator. What precedes it is a title.
#include "master/input/sheets/header.h"

#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

// The header is sought in the first rows only, or a file that has none would be slow to read.
enum { MOST_TITLE_ROWS = 100, ROWS_SEARCHED_FOR_REFUSAL = 10000 };

bool is_remark(const char *line) {
  line += strspn(line, " \t");
  return !*line || strchr("\n#%", *line) || strncmp(line, "//", 2) == 0 || strncmp(line, "sep=", 4) == 0;
}

bool next_data_row(RowScanner *rows) {
  while (*rows->next.text && is_remark(rows->next.text)) {
    const char *end = strchrnul(rows->next.text, '\n');
    rows->next = (RowPlace){end + (*end == '\n'), rows->next.line + 1};
  }
  return next_row(rows) == ROW_READ;
}

// Or the comment "# links from A to B" would be a header.
static bool is_as_wide_as_next_row(const RowScanner *header) {
  RowScanner rows = {.next = header->next, .separator = header->separator};
  bool fits = !next_data_row(&rows) || rows.cells.count == header->cells.count;
  row_scanner_release(&rows);
  return fits;
}

static bool seek_with(Sheet *sheet, const char *separators, size_t last_line, HeaderTest *is_header,
                      void *context) {
  RowScanner *rows = &sheet->rows;
  const char *text = sheet->text;
  for (size_t line = 1; *text && line <= last_line; line++) {
    for (const char *separator = separators; *separator; separator++) {
      // NumPy and SNAP write the header as a comment; but in "#,source,target", `#` is a title.
      bool is_comment = (*text == '#' || *text == '%') && (text[1] != *separator || *separator == ' ');
      rows->next = (RowPlace){text + (is_comment ? strspn(text, "#% ") : 0), line};
      rows->separator = *separator;
      if (next_row(rows) == ROW_READ && is_header(sheet, context) &&
          (!is_comment || *separator != ' ' || is_as_wide_as_next_row(rows)))
        return true;
    }
    text = strchrnul(text, '\n');
    text += *text == '\n';
  }
  return false;
}

bool seek_header(Sheet *sheet, HeaderTest *is_header, void *context) {
  if (sheet->is_typed)
    return seek_with(sheet, (char[]){TYPED_SEPARATOR, '\0'}, MOST_TITLE_ROWS + 1, is_header, context);
  // Spaces come last, or the title "Links from A to B" would be a header.
  return seek_with(sheet, ",;\t|", MOST_TITLE_ROWS + 1, is_header, context) ||
         seek_with(sheet, " ", MOST_TITLE_ROWS + 1, is_header, context) ||
         seek_with(sheet, (char[]){WIDE_GAP, '\0'}, MOST_TITLE_ROWS + 1, is_header, context);
}

bool refuse_low_header(Sheet *sheet, HeaderTest *is_header, void *context) {
  if (!seek_with(sheet, ",;\t|", ROWS_SEARCHED_FOR_REFUSAL, is_header, context) ||
      sheet->rows.line <= MOST_TITLE_ROWS + 1)
    return false;
  sheet_refuse(sheet, "this header has more rows above it than the limit of %d; remove those",
               MOST_TITLE_ROWS);
  return true;
}

const char *sheet_heading(const Sheet *sheet, size_t column) {
  const char *title = title_by_rules(sheet->intake.rules, sheet_cell(sheet, column));
  return title ? title : "";
}

static void add_filters(Sheet *sheet, SheetColumn *column) {
  FOR_EACH (rule, sheet->intake.rules->list)
    if (filters_column(rule, column->original, column->title)) {
      PUSH(sheet->filters, (RowFilter){sheet->columns.count, rule});
      column->is_filtered = true;
    }
}

static void add_column(Sheet *sheet, const char *cell) {
  char *original = *cell ? copy_string(cell) : format_string("column %zu", sheet->columns.count + 1);
  SheetColumn column = {.original = arena_copy_text(&sheet->titles, original, strlen(original))};
  free(original);
  const char *title = adopt_title(sheet->intake.rules, column.original);
  bool has_title = *cell || title != column.original;
  column.is_ignored = !title;
  column.is_index = !has_title && !sheet->titled_count;
  column.title = title && has_title ? title : "";
  if (sheet->intake.rules)
    add_filters(sheet, &column);
  PUSH(sheet->columns, column);
  sheet->unsampled_count = sheet->columns.count;
  sheet->titled_count = has_title ? sheet->columns.count : sheet->titled_count;
}

static void forget_header(Sheet *sheet) {
  FOR_EACH (column, sheet->columns)
    free(column->rewritten);
  sheet->columns.count = sheet->needed.count = sheet->numeric.count = sheet->filters.count = 0;
  sheet->titled_count = 0;
}

void adopt_header(Sheet *sheet) {
  forget_header(sheet);
  for (size_t column = 0; column < sheet_width(sheet); column++)
    add_column(sheet, sheet_cell(sheet, column));
  sheet->first_row = sheet->rows.next;
  sheet->header_line = sheet->rows.line;
}

void assume_header(Sheet *sheet, RowPlace first_row, char *const *titles, size_t count) {
  forget_header(sheet);
  for (size_t column = 0; column < count; column++)
    add_column(sheet, titles[column]);
  FOR_EACH (column, sheet->columns) // with --columns, an empty title skips a column
    column->is_ignored |= !*column->title;
  sheet->is_headless = true;
  sheet->rows.next = sheet->first_row = first_row;
}

static bool has_several_cells(Sheet *sheet, void *context) {
  (void)context;
  return *sheet_cell(sheet, 1);
}

void record_unknown_header(Sheet *sheet) {
  if (!sheet->intake.ledger || !seek_header(sheet, has_several_cells, NULL))
    return;
  adopt_header(sheet);
  bool has_row = next_data_row(&sheet->rows);
  for (size_t column = 0; column < sheet->titled_count; column++)
    record_column(&sheet->intake, sheet->file,
                  (ColumnEntry){.title = sheet->columns.items[column].original,
                                .use = COLUMN_UNREAD,
                                .sample = has_row ? sheet_cell(sheet, column) : NULL});
}

// A row that is merely short, as "St. Gallen<tab>Bern" under three titles, shows nothing.
static bool is_misaligned(const Sheet *sheet, const RowScanner *by_tabs, const RowScanner *by_blanks) {
  FOR_EACH (column, sheet->needed)
    if (!*cell_at(by_tabs, *column))
      return true;
  size_t width = by_tabs->cells.count;
  while (width > sheet->columns.count && !*cell_at(by_tabs, width - 1))
    width--;
  const char *last = cell_at(by_blanks, by_blanks->cells.count - 1);
  return width > sheet->columns.count || (width < sheet->columns.count && isdigit((unsigned char)*last));
}

static bool is_lined_up_with_blanks(const Sheet *sheet) {
  RowScanner by_tabs = {.next = sheet->first_row, .separator = '\t'};
  RowScanner by_blanks = {.next = {sheet->rows.start, sheet->rows.line}, .separator = ' '};
  bool fits = next_row(&by_blanks) == ROW_READ;
  size_t width = by_blanks.cells.count;
  bool needs_blanks = false;
  while (fits && next_data_row(&by_blanks) && next_data_row(&by_tabs)) {
    fits = by_blanks.cells.count == width;
    needs_blanks |= width > sheet->columns.count || is_misaligned(sheet, &by_tabs, &by_blanks);
  }
  row_scanner_release(&by_tabs);
  row_scanner_release(&by_blanks);
  return fits && needs_blanks;
}

static bool has_needed_titles(const Sheet *sheet, const RowScanner *header) {
  FOR_EACH (needed, sheet->needed) {
    size_t column = 0;
    while (column < header->cells.count &&
           strcmp(cell_at(header, column), sheet->columns.items[*needed].original) != 0)
      column++;
    if (column == header->cells.count)
      return false;
  }
  return true;
}

// The width of every row under this separator, or 0 if they differ or a needed title is cut up.
static size_t common_width(const Sheet *sheet, char separator) {
  RowScanner rows = {.next = {sheet->rows.start, sheet->rows.line}, .separator = separator};
  size_t width = next_row(&rows) == ROW_READ && has_needed_titles(sheet, &rows) ? rows.cells.count : 0;
  while (width && next_data_row(&rows))
    width = rows.cells.count == width ? width : 0;
  row_scanner_release(&rows);
  return width;
}

// Only where no plainer reading fits, since single spaces may separate cells too.
static bool is_lined_up_with_gaps(const Sheet *sheet) {
  size_t width = common_width(sheet, WIDE_GAP);
  return width && !common_width(sheet, ' ') && width != common_width(sheet, sheet->rows.separator);
}

bool retry_with_blanks(Sheet *sheet) {
  RowScanner *rows = &sheet->rows;
  if (rows->separator != '\t' && rows->separator != ' ')
    return false;
  bool has_runs = strstr(rows->start, "\t\t") || strstr(rows->start, "  ");
  if (has_runs && is_lined_up_with_gaps(sheet))
    rows->separator = WIDE_GAP;
  else if (rows->separator == '\t' && (has_runs || strchr(rows->start, ' ')) &&
           is_lined_up_with_blanks(sheet))
    rows->separator = ' ';
  else
    return false;
  rows->next = (RowPlace){rows->start, rows->line};
  next_row(rows);
  adopt_header(sheet);
  return true;
}

bool has_needed_columns(Sheet *sheet, void *context) {
  const SheetLayout *layout = context;
  sheet->needed.count = 0;
  for (size_t i = 0; i < LENGTH(layout->needed) && layout->needed[i]; i++) {
    UnitName unit;
    uint32_t column = 0;
    while (column < sheet_width(sheet) &&
           !title_matches(sheet_heading(sheet, column), layout->needed[i], &unit))
      column++;
    if (column == sheet_width(sheet))
      return false;
    PUSH(sheet->needed, column);
  }
  return sheet->needed.count > 0;
}

static bool refuse_header(Sheet *sheet, const SheetLayout *layout) {
  const char *text = sheet->text + strspn(sheet->text, " \t\n");
  if (!*text)
    return bad_input(sheet->error, "%s: the file is empty", sheet->file);
  if (refuse_low_header(sheet, has_needed_columns, (void *)layout))
    return false;
  char *titles = copy_string("");
  for (size_t i = 0; i < LENGTH(layout->needed) && layout->needed[i]; i++) {
    bool is_last = i + 1 == LENGTH(layout->needed) || !layout->needed[i + 1];
    Spelling title = first_spelling(layout->needed[i]);
    const char *joint = is_last ? " and " : ", ";
    char *longer = format_string("%s%s%.*s", titles, i ? joint : "", (int)title.length, title.start);
    free(titles);
    titles = longer;
  }
  bad_input(sheet->error,
            "%s: %s needs a header row with %s, but the file starts with '%.*s'; --rename gives a column "
            "another title",
            sheet->file, layout->what, titles, quoted_length(text), text);
  free(titles);
  record_unknown_header(sheet);
  return false;
}

Sheet sheet_of(const SheetText *text, Intake intake, Error *error) {
  return (Sheet){.file = text->file,
                 .is_typed = text->is_typed,
                 .lines = text->lines,
                 .intake = intake,
                 .error = error,
                 .text = text->text};
}

bool sheet_open(Sheet *sheet, const SheetLayout *layout) {
  void *context = (void *)layout;
  if (!seek_header(sheet, has_needed_columns, context))
    return refuse_header(sheet, layout);
  adopt_header(sheet);
  has_needed_columns(sheet, context);
  return !retry_with_blanks(sheet) || has_needed_columns(sheet, context) || refuse_header(sheet, layout);
}

bool has_header(const SheetText *text, ColumnRules *rules, HeaderTest *is_header, void *context) {
  Sheet sheet = sheet_of(text, (Intake){.rules = rules}, NULL);
  bool found = seek_header(&sheet, is_header, context);
  sheet_close(&sheet);
  return found;
}

void sheet_close(Sheet *sheet) {
  forget_header(sheet);
  RELEASE(sheet->columns);
  RELEASE(sheet->needed);
  RELEASE(sheet->numeric);
  RELEASE(sheet->filters);
  row_scanner_release(&sheet->rows);
  arena_release(&sheet->titles);
  free(sheet->spare);
}
