// A list with no header is known by a name of its first row that comes again as an end.
#include "master/input/formats/link_list_header.h"

#include "master/input/formats/router_output.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/end_titles.h"
#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/other_tables.h"

#include <ctype.h>
#include <string.h>

// Most files are headed so, and then a row above such as "Start,End" is part of the title.
static bool has_plainest_ends(Sheet *sheet, void *context) {
  (void)context;
  return find_end(sheet, NULL, 0).rank == 1 && find_end(sheet, NULL, 1).rank == 1;
}

// Nodes may be called `node1` and `node2`, or `start` and `end`, and a row that links them is no header.
static bool is_link(const Sheet *sheet) {
  size_t ends[] = {find_end(sheet, NULL, 0).column, find_end(sheet, NULL, 1).column};
  // A plain title may come again further down, in the header of another table.
  bool may_name = could_name_node(sheet_cell(sheet, ends[0])) || could_name_node(sheet_cell(sheet, ends[1]));
  size_t end = may_name ? SIZE_MAX : sheet->rows.line;
  return recurrence_of(&sheet->rows, ends, (RowPlace){sheet->text, 1}, end) == RECURS_IN_ANOTHER_ROW;
}

// How many rows between the current one and a line have both ends. A lone row of dates does not count.
static size_t count_links_before(const Sheet *sheet, size_t end) {
  size_t columns[] = {find_end(sheet, NULL, 0).column, find_end(sheet, NULL, 1).column};
  RowScanner rows = {.next = sheet->rows.next, .separator = sheet->rows.separator};
  size_t count = 0;
  bool has_words = false;
  while (next_data_row(&rows) && rows.line < end) {
    const char *source = cell_at(&rows, columns[0]);
    bool is_full = *source && *cell_at(&rows, columns[1]);
    count += is_full;
    has_words |= is_full && !(isdigit((unsigned char)*source) && strpbrk(source, "-/.:"));
  }
  row_scanner_release(&rows);
  return count > 1 || has_words ? count : 0;
}

// A list with no header may stand above another table.
static bool has_links_above(const Sheet *sheet) {
  RowScanner first = {.next = {sheet->text, 1}, .separator = sheet->rows.separator};
  RowScanner rows = first;
  bool is_chain = false;
  if (next_data_row(&first) && *cell_at(&first, 0) && *cell_at(&first, 1))
    for (rows.next = first.next; !is_chain && next_data_row(&rows) && rows.line < sheet->rows.line;)
      is_chain = *cell_at(&rows, 1) && (strcmp(cell_at(&first, 0), cell_at(&rows, 1)) == 0 ||
                                        strcmp(cell_at(&first, 1), cell_at(&rows, 0)) == 0);
  row_scanner_release(&first);
  row_scanner_release(&rows);
  return is_chain;
}

static bool find_titles(Sheet *sheet, const ListOption *ends) {
  if (ends)
    return seek_header(sheet, has_ends, ends->items);
  if (!seek_header(sheet, has_ends, NULL))
    return false;
  if (!has_plainest_ends(sheet, NULL)) {
    size_t plainest_line = seek_header(sheet, has_plainest_ends, NULL) ? sheet->rows.line : 0;
    seek_header(sheet, has_ends, NULL);
    if (plainest_line && (!count_links_before(sheet, plainest_line) || is_link(sheet)))
      seek_header(sheet, has_plainest_ends, NULL);
  }
  return !is_link(sheet) && !has_links_above(sheet);
}

// Counts the first rows that have both ends, and the names that stand at both. With the wrong separator there
// are few of either, even if names hold commas or spaces.
static size_t score_separator(const char *text, char separator, const size_t ends[2]) {
  enum { SAMPLED_ROWS = 1000 };
  RowScanner rows = {.next = {text, 1}, .separator = separator};
  Interner names = {0}; // a note has a bit cleared for each side at which the name has stood
  size_t score = 0;
  for (size_t row = 0; row < SAMPLED_ROWS && next_data_row(&rows); row++) {
    bool is_full = *cell_at(&rows, ends[0]) && *cell_at(&rows, ends[1]);
    score += is_full ? 2 : 0;
    for (unsigned side = 0; side < 2 && is_full; side++) {
      const char *name = cell_at(&rows, ends[side]);
      uint32_t *unseen = interned_note(&names, intern(&names, name, strlen(name)));
      score += (*unseen & 3) == 1U << side;
      *unseen &= ~(1U << side);
    }
  }
  interner_release(&names);
  row_scanner_release(&rows);
  return score;
}

// Makes the first row that is no comment the current one.
static bool read_first_row(Sheet *sheet, const size_t ends[2]) {
  size_t best = 0;
  for (const char *separator = sheet->is_typed ? (char[]){TYPED_SEPARATOR, '\0'} : "\t;|, "; *separator;
       separator++) {
    size_t score = score_separator(sheet->text, *separator, ends);
    if (score > best) {
      sheet->rows.separator = *separator;
      best = score;
    }
  }
  sheet->rows.next = (RowPlace){sheet->text, 1};
  return best && next_data_row(&sheet->rows);
}

static void open_headless(Sheet *sheet, RowPlace first_row, char *const *titles, size_t count,
                          const size_t ends[2]) {
  assume_header(sheet, first_row, titles, count);
  for (int side = 0; side < 2; side++) {
    PUSH(sheet->needed, (uint32_t)ends[side]);
    sheet_use_column(sheet, ends[side], CELLS_TEXT, side ? "target" : "source");
  }
}

// A header in another language has words above the next row's numbers.
static bool has_words_above_numbers(const RowScanner *row, const size_t ends[2]) {
  RowScanner next = {.next = row->next, .separator = row->separator};
  bool found = false;
  size_t width = next_data_row(&next) ? next.cells.count : 0;
  for (size_t column = 0; column < width; column++)
    found |= isalpha((unsigned char)*cell_at(row, column)) &&
             isdigit((unsigned char)*cell_at(&next, column)) &&
             !strpbrk(cell_at(row, column), "0123456789") && column != ends[0] && column != ends[1];
  row_scanner_release(&next);
  return found;
}

static bool find_named_ends(const ListOption *columns, const ListOption *ends, size_t found[2]) {
  for (int side = 0; side < 2; side++) {
    unsigned best = 0;
    for (size_t column = 0; column < columns->count; column++) {
      const char *title = columns->items[column];
      unsigned rank = rank_end_title(title, ends ? ends->items : NULL, side);
      if (rank && (!best || rank < best))
        best = rank, found[side] = column;
    }
    if (!best)
      return false;
  }
  return found[0] != found[1];
}

static bool is_last_row(const RowScanner *row) {
  RowScanner next = {.next = row->next, .separator = row->separator};
  bool is_last = !next_data_row(&next);
  row_scanner_release(&next);
  return is_last;
}

static bool open_with_columns(Sheet *sheet, Draft *draft, const ListOption *columns, const ListOption *ends) {
  size_t found[2];
  if (!find_named_ends(columns, ends, found))
    return bad_input(sheet->error,
                     "--columns: '%s' must name the two ends, as source and target or as --ends does",
                     columns->text);
  const RowScanner *rows = &sheet->rows;
  bool has_header = find_titles(sheet, NULL);
  if (!has_header && !read_first_row(sheet, found))
    return bad_input(sheet->error, "%s: no row has the columns that --columns names", sheet->file);
  if (!has_header && !recurrence_of(rows, found, rows->next, SIZE_MAX)) {
    has_header = has_words_above_numbers(rows, found);
    if (!has_header && !is_last_row(rows) && !strpbrk(cell_at(rows, found[0]), "0123456789"))
      draft_warn(draft,
                 "the first row links '%s' and '%s', which no other row has; if it is a header, use --ends",
                 cell_at(rows, found[0]), cell_at(rows, found[1]));
  }
  open_headless(sheet, has_header ? rows->next : (RowPlace){rows->start, rows->line}, columns->items,
                columns->count, found);
  return true;
}

static bool refuse_header(Sheet *sheet, const ListOption *ends) {
  const char *text = sheet->text + strspn(sheet->text, " \t\n");
  if (refuse_low_header(sheet, has_ends, ends ? ends->items : NULL))
    return false;
  record_unknown_header(sheet);
  if (ends)
    return bad_input(
        sheet->error,
        "%s: no row has the columns '%s' and '%s', which --ends names; the file starts with '%.*s'",
        sheet->file, ends->items[0], ends->items[1], quoted_length(text), text);
  return bad_input(
      sheet->error,
      "%s: a link list needs a header row with columns such as source and target, but the file "
      "starts with '%.*s'; name its two columns with --ends A,B, or if it has no header, give one "
      "with --columns source,target",
      sheet->file, quoted_length(text), text);
}

static bool has_terminations(Sheet *sheet, void *context) {
  (void)context;
  size_t count = 0;
  for (size_t column = 0; column < sheet_width(sheet); column++)
    count += spelling_of(sheet_heading(sheet, column), "termination a|termination b") > 0;
  return count == 2 && !has_ends(sheet, NULL);
}

bool open_link_list(Sheet *sheet, Draft *draft, const SheetText *text) {
  *sheet = sheet_of(text, draft->network->intake, draft->error);
  sheet->row_noun = "link";
  sheet->takes_columns_flag = true;
  const NetworkOptions *options = draft->options;
  const ListOption *ends = options->ends.text ? &options->ends : NULL;
  if (ends && ends->count != 2)
    return bad_input(sheet->error, "--ends takes two columns, as in --ends From,To, and not '%s'",
                     ends->text);
  if (options->columns.text)
    return open_with_columns(sheet, draft, &options->columns, ends);
  RowPlace prompt = ends || text->is_typed ? (RowPlace){0} : find_router_output(text->text);
  if (prompt.text)
    return draft_refuse(draft, prompt.line,
                        "'%.*s' shows that this is a router's output, with no OSPF or IS-IS database, and no "
                        "list of links; if it is one, name its "
                        "columns with --ends or --columns",
                        quoted_length(prompt.text), prompt.text);
  if (find_titles(sheet, ends))
    return adopt_ends(sheet, ends ? ends->items : NULL);
  if (seek_header(sheet, has_terminations, NULL))
    return sheet_refuse(sheet,
                        "the header has ports but no devices; from NetBox, export \"All Data\", and not the "
                        "current view");
  static const size_t FIRST_TWO[] = {0, 1};
  const RowScanner *rows = &sheet->rows;
  if (ends || !read_first_row(sheet, FIRST_TWO) || !recurrence_of(rows, FIRST_TWO, rows->next, SIZE_MAX))
    return refuse_header(sheet, ends);
  open_headless(sheet, (RowPlace){rows->start, rows->line}, (char *const[]){"source", "target"}, 2,
                FIRST_TWO);
  return true;
}
