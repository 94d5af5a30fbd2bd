// The header is the first row that has both ends' columns, under any separator. What precedes it is a title.
#include "master/network/columns.h"

#include "master/sheets/names.h"

#include <string.h>

enum { MOST_TITLE_ROWS = 100 };

static const char *const END_NAMES[2][2] = {{"source", "from"}, {"target", "to"}};

static bool names_end(const char *title, int end) {
  return strcasecmp(title, END_NAMES[end][0]) == 0 || strcasecmp(title, END_NAMES[end][1]) == 0;
}

static size_t find_end(const Rows *rows, int end, size_t from) {
  for (size_t column = from; column < rows->cells.count; column++)
    if (names_end(cell_at(rows, column), end))
      return column;
  return NO_COLUMN;
}

bool is_title_row(const Rows *rows) {
  return find_end(rows, 0, 0) != NO_COLUMN && find_end(rows, 1, 0) != NO_COLUMN;
}

static bool seek_titles(const char *text, const char *separators, Rows *rows) {
  for (size_t line = 1; *text && line <= MOST_TITLE_ROWS + 1; line++) {
    for (const char *separator = separators; *separator; separator++) {
      rows->next.text = text + strspn(text, "# "); // NumPy writes its header as a comment
      rows->next.line = line;
      rows->separator = *separator;
      if (next_row(rows) == ROW_READ && is_title_row(rows))
        return true;
    }
    text = strchrnul(text, '\n');
    text += *text == '\n';
  }
  return false;
}

static bool is_fail_in_percent(const char *title) {
  if (strncasecmp(title, "fail", 4) != 0)
    return false;
  title += 4 + strspn(title + 4, " ([_");
  title += strncasecmp(title, "in ", 3) == 0 ? 3 : 0;
  return *title == '%' && !title[1 + strspn(title + 1, " )]")];
}

static const char *attribute_at(const Rows *rows, size_t column) {
  const char *title = cell_at(rows, column);
  if (names_end(title, 0) || names_end(title, 1))
    return "";
  return is_fail_in_percent(title) ? "fail" : title;
}

static bool refuse_twins(Draft *draft, const Rows *rows, size_t first, size_t second) {
  return draft_refuse(draft, rows->line, "columns %zu and %zu, '%s' and '%s', mean the same; rename one",
                      first + 1, second + 1, cell_at(rows, first), cell_at(rows, second));
}

static bool find_attribute(Draft *draft, const Rows *rows, Attribute attribute, size_t *found) {
  *found = NO_COLUMN;
  for (size_t column = 0; draft->spellings[attribute] && column < rows->cells.count; column++) {
    if (strcmp(attribute_at(rows, column), draft->spellings[attribute]) != 0)
      continue;
    if (*found != NO_COLUMN)
      return refuse_twins(draft, rows, *found, column);
    *found = column;
  }
  return true;
}

static bool read_header(Draft *draft, const Rows *rows, Columns *columns) {
  *columns = (Columns){.count = rows->cells.count};
  for (int end = 0; end < 2; end++) {
    columns->ends[end] = find_end(rows, end, 0);
    size_t twin = find_end(rows, end, columns->ends[end] + 1);
    if (twin != NO_COLUMN)
      return refuse_twins(draft, rows, columns->ends[end], twin);
  }
  for (size_t column = 0; column < columns->count; column++) {
    draft_offer(draft, OWNER_EDGE, attribute_at(rows, column));
    columns->named = *cell_at(rows, column) ? column + 1 : columns->named;
    columns->fail_is_percentage |= is_fail_in_percent(cell_at(rows, column));
  }
  bool done = draft_choose_spellings(draft);
  for (Attribute attribute = 0; done && attribute < ATTRIBUTE_COUNT; attribute++)
    done = find_attribute(draft, rows, attribute, &columns->attributes[attribute]);
  return done;
}

bool find_header(Draft *draft, const char *text, Rows *rows, Columns *columns) {
  // Spaces come last, or the title "Links from A to B" would be a header.
  if (seek_titles(text, ",;\t|", rows) || seek_titles(text, " ", rows))
    return read_header(draft, rows, columns);
  text += strspn(text, " \t\n");
  return draft_refuse(
      draft, 0,
      "a link list needs a header row with the columns source and target (or from and to), but "
      "the file starts with '%.*s'",
      quoted_length(text), text);
}
