// A list with no header is known by a name of its first row that comes again as an end.
#include "master/input/formats/link_list_header.h"

#include "master/input/draft/end_titles.h"
#include "master/input/sheets/header.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

// The best column for an end, and another that is as good, or NO_COLUMN.
typedef struct {
  size_t column, rival;
  unsigned rank;
} EndColumn;

// A title as it is typed comes before one that differs in case or spacing.
static unsigned rank_by_flag(const char *title, const char *wanted) {
  UnitName unit;
  return strcmp(title, wanted) == 0 ? 1 : 2 * is_title_with_unit(title, wanted, strlen(wanted), &unit);
}

// `ends` is --ends, or NULL for the titles that we know.
static EndColumn find_end(const Sheet *sheet, const ListOption *ends, int side) {
  EndColumn best = {NO_COLUMN, NO_COLUMN, 0};
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    const char *title = sheet_cell(sheet, column);
    unsigned rank = ends ? rank_by_flag(title, ends->items[side]) : end_rank(title, side);
    if (rank && (!best.rank || rank < best.rank))
      best = (EndColumn){column, NO_COLUMN, rank};
    else if (rank && rank == best.rank && best.rival == NO_COLUMN)
      best.rival = column;
  }
  return best;
}

static bool has_ends(Sheet *sheet, void *ends) {
  EndColumn target = find_end(sheet, ends, 1);
  EndColumn source = target.rank ? find_end(sheet, ends, 0) : target;
  // `switch,switch2` and `router,host1` may well be a link.
  bool is_bare = source.rank >= BARE_NOUN_RANK;
  return source.rank && source.column != target.column &&
         (!is_bare || !could_name_node(sheet_cell(sheet, target.column)));
}

// Most files are headed so, and then a row above such as "Start,End" is part of the title.
static bool has_plainest_ends(Sheet *sheet, void *context) {
  (void)context;
  return find_end(sheet, NULL, 0).rank == 1 && find_end(sheet, NULL, 1).rank == 1;
}

bool is_second_header(Sheet *sheet) {
  return has_ends(sheet, NULL) && !could_name_node(sheet_cell(sheet, find_end(sheet, NULL, 0).column)) &&
         !could_name_node(sheet_cell(sheet, find_end(sheet, NULL, 1).column));
}

// How the two names of a row stand as ends in other rows.
typedef enum { RECURS_NEVER, RECURS_AS_SAME_ROW, RECURS_IN_ANOTHER_LINK } Recurrence;

static Recurrence recurrence_of(const RowScanner *row, RowPlace start, const size_t ends[2]) {
  RowScanner rows = {.next = start, .separator = row->separator};
  Recurrence found = RECURS_NEVER;
  while (found != RECURS_IN_ANOTHER_LINK && next_data_row(&rows)) {
    bool equal[2][2];
    for (int i = 0; i < 4; i++) {
      const char *name = cell_at(row, ends[i / 2]);
      equal[i / 2][i % 2] = *name && rows.line != row->line && strcmp(name, cell_at(&rows, ends[i % 2])) == 0;
    }
    if (equal[0][0] && equal[1][1])
      found = RECURS_AS_SAME_ROW;
    else if (equal[0][0] || equal[0][1] || equal[1][0] || equal[1][1])
      found = RECURS_IN_ANOTHER_LINK;
  }
  row_scanner_release(&rows);
  return found;
}

static bool is_first_row(const Sheet *sheet) {
  RowScanner rows = {.next = {sheet->text, 1}, .separator = sheet->rows.separator};
  bool is_first = !next_data_row(&rows) || rows.line >= sheet_line(sheet);
  row_scanner_release(&rows);
  return is_first;
}

// Nodes may be called `node1` and `node2`, or `start` and `end`, and a row that links them is no header.
static bool is_link(const Sheet *sheet) {
  size_t ends[] = {find_end(sheet, NULL, 0).column, find_end(sheet, NULL, 1).column};
  bool may_be = could_name_node(sheet_cell(sheet, ends[0])) || could_name_node(sheet_cell(sheet, ends[1])) ||
                !is_first_row(sheet);
  return may_be && recurrence_of(&sheet->rows, (RowPlace){sheet->text, 1}, ends) == RECURS_IN_ANOTHER_LINK;
}

static bool find_titles(Sheet *sheet, const ListOption *ends) {
  if (ends)
    return seek_header(sheet, has_ends, (void *)ends);
  return (seek_header(sheet, has_plainest_ends, NULL) || seek_header(sheet, has_ends, NULL)) &&
         !is_link(sheet);
}

// The current row holds the titles.
static bool need_ends(Sheet *sheet, const ListOption *ends) {
  for (int side = 0; side < 2; side++) {
    EndColumn end = find_end(sheet, ends, side);
    if (end.rival != NO_COLUMN)
      return sheet_refuse_twins(sheet, end.column, end.rival);
    if (!end.rank)
      return sheet_refuse(sheet, "spaces separate the cells, so a title cannot hold one; use commas");
    PUSH(sheet->needed, (uint32_t)end.column);
    sheet_use_column(sheet, end.column, CELLS_TEXT);
  }
  return true;
}

static bool open_at_header(Sheet *sheet, const ListOption *ends) {
  adopt_header(sheet);
  return need_ends(sheet, ends) && (!retry_with_blanks(sheet) || need_ends(sheet, ends));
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
  for (const char *separator = "\t;|, "; *separator; separator++) {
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
    sheet_use_column(sheet, ends[side], CELLS_TEXT);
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
      unsigned rank = ends ? rank_by_flag(title, ends->items[side]) : end_rank(title, side);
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
  if (!has_header && !recurrence_of(rows, rows->next, found)) {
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

bool open_link_list(Sheet *sheet, Draft *draft, const char *text) {
  *sheet = (Sheet){.file = draft->file,
                   .row_noun = "link",
                   .takes_columns_flag = true,
                   .error = draft->error,
                   .text = text};
  const NetworkOptions *options = draft->options;
  const ListOption *ends = options->ends.text ? &options->ends : NULL;
  if (ends && ends->count != 2)
    return bad_input(sheet->error, "--ends takes two columns, as in --ends From,To, and not '%s'",
                     ends->text);
  if (options->columns.text)
    return open_with_columns(sheet, draft, &options->columns, ends);
  if (find_titles(sheet, ends))
    return open_at_header(sheet, ends);
  static const size_t FIRST_TWO[] = {0, 1};
  const RowScanner *rows = &sheet->rows;
  if (ends || !read_first_row(sheet, FIRST_TWO) || !recurrence_of(rows, rows->next, FIRST_TWO))
    return refuse_header(sheet, ends);
  open_headless(sheet, (RowPlace){rows->start, rows->line}, (char *const[]){"source", "target"}, 2,
                FIRST_TWO);
  return true;
}
