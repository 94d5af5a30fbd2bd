// Link lists: a table with one two-way link in each row. A row that could mean two things is refused.
#include "master/network/readers.h"

#include "master/sheets/cell_numbers.h"
#include "master/network/columns.h"
#include "master/sheets/names.h"

#include <string.h>

typedef struct {
  Draft *draft;
  Rows rows;
  Columns columns;
  DecimalMarks marks;
} LinkList;

static const char *attribute_cell(const LinkList *list, Attribute attribute) {
  return cell_at(&list->rows, list->columns.attributes[attribute]);
}

static const char *end_cell(const LinkList *list, int end) {
  return cell_at(&list->rows, list->columns.ends[end]);
}

// With no sign to the contrary, a point is a decimal point, except where semicolons hint at decimal commas.
static void survey_decimal_marks(LinkList *list) {
  Rows *rows = &list->rows;
  const char *start = rows->next.text;
  size_t line = rows->next.line;
  bool has_comma = false;
  while (list->draft->cost_attribute && next_row(rows) == ROW_READ) {
    note_decimal_mark(&list->marks, attribute_cell(list, ATTRIBUTE_FAIL), true);
    note_decimal_mark(&list->marks, attribute_cell(list, ATTRIBUTE_COST), false);
    has_comma |= strchr(attribute_cell(list, ATTRIBUTE_COST), ',') != NULL;
  }
  list->marks.point |= !list->marks.comma && !has_comma && rows->separator != ';';
  rows->next.text = start;
  rows->next.line = line;
}

static bool is_digits(const char *cell, const char *suffixes) {
  size_t count = strspn(cell, "0123456789");
  return count && !cell[count + strspn(cell + count, suffixes)];
}

// Whether a bare decimal comma seems to have cut this number in two.
static bool is_cut(const LinkList *list, size_t column) {
  const Rows *rows = &list->rows;
  if (rows->separator != ',' || column == NO_COLUMN || !is_digits(cell_at(rows, column), ""))
    return false;
  const char *rest = cell_at(rows, column + 1);
  bool is_padded =
      strcmp(cell_at(rows, column), "0") == 0 && rest[0] == '0' && strspn(rest, "0123456789") > 1;
  return is_digits(rest, " %") && (rows->cells.count > list->columns.count || is_padded);
}

static bool check_shape(LinkList *list) {
  const Rows *rows = &list->rows;
  const size_t numeric[] = {list->columns.attributes[ATTRIBUTE_FAIL],
                            list->columns.attributes[ATTRIBUTE_COST]};
  for (size_t i = 0; i < LENGTH(numeric); i++)
    if (is_cut(list, numeric[i]))
      return draft_refuse(
          list->draft, rows->line,
          "'%s,%s' may be two cells, or one number with a decimal comma; write a decimal point",
          cell_at(rows, numeric[i]), cell_at(rows, numeric[i] + 1));
  for (size_t column = list->columns.named; column < rows->cells.count; column++)
    if (*cell_at(rows, column) && (column >= list->columns.count || is_digits(cell_at(rows, column), " %")))
      return draft_refuse(list->draft, rows->line,
                          "'%s' stands in a column with no name; put a cell that holds '%c' in quotes",
                          cell_at(rows, column), rows->separator);
  if (rows->separator == ' ' && rows->cells.count < list->columns.count)
    return draft_refuse(list->draft, rows->line,
                        "the row has fewer cells than the header; separate cells with commas");
  return true;
}

static bool read_end(LinkList *list, int end, uint32_t *node) {
  Draft *draft = list->draft;
  char *name = copy_string(end_cell(list, end));
  decode_entities(name);
  tidy_name(&name);
  Values values = {0};
  bool done =
      *name ? draft_mention(draft, name, list->rows.line, node) &&
                  (draft->nodes.items[*node].is_declared || draft_declare(draft, *node, values, 0))
            : draft_refuse(draft, list->rows.line, "the row '%.*s' has no %s",
                           quoted_length(list->rows.start), list->rows.start, end ? "target" : "source");
  free(name);
  return done;
}

static bool read_cell(LinkList *list, Attribute attribute, char **value) {
  const char *cell = attribute_cell(list, attribute);
  if (!*cell)
    return true;
  bool is_probability = attribute == ATTRIBUTE_FAIL;
  bool lacks_sign = is_probability && list->columns.fail_is_percentage && !strchr(cell, '%');
  *value = lacks_sign ? format_string("%s%%", cell) : copy_string(cell);
  return standardize_number(*value, list->marks, is_probability) ||
         draft_refuse(list->draft, list->rows.line,
                      "in '%s', the mark may be a decimal one or stand between thousands; write the number "
                      "without it, or with one more decimal",
                      cell);
}

static bool read_link(LinkList *list) {
  uint32_t ends[2];
  char *values[ATTRIBUTE_COUNT] = {0};
  bool done = read_end(list, 0, &ends[0]) && read_end(list, 1, &ends[1]) && check_shape(list);
  for (Attribute attribute = FIRST_EDGE_ATTRIBUTE; done && attribute < ATTRIBUTE_COUNT; attribute++)
    done = read_cell(list, attribute, &values[attribute]);
  done = done && draft_connect(list->draft, ends, false, (const char *const *)values, list->rows.line);
  for (Attribute attribute = FIRST_EDGE_ATTRIBUTE; attribute < ATTRIBUTE_COUNT; attribute++)
    free(values[attribute]);
  return done;
}

static bool holds_nothing_of_ours(const LinkList *list) {
  for (Attribute attribute = FIRST_EDGE_ATTRIBUTE; attribute < ATTRIBUTE_COUNT; attribute++)
    if (*attribute_cell(list, attribute))
      return false;
  return !*end_cell(list, 0) && !*end_cell(list, 1);
}

static bool is_total_row(const Rows *rows) {
  size_t column = 0;
  while (column < rows->cells.count && !*cell_at(rows, column))
    column++;
  return strcasecmp(cell_at(rows, column), "total") == 0 || strcasecmp(cell_at(rows, column), "sum") == 0;
}

static bool read_row(LinkList *list) {
  const Rows *rows = &list->rows;
  bool has_both_ends = *end_cell(list, 0) && *end_cell(list, 1);
  if (holds_nothing_of_ours(list) || (!has_both_ends && is_total_row(rows)))
    return true;
  if (memchr(rows->start, '\x1B', (size_t)(rows->next.text - rows->start)))
    return draft_refuse(list->draft, rows->line,
                        "the row holds terminal colour codes; export it as plain text");
  if (*rows->start == '#')
    return !has_both_ends ||
           draft_refuse(list->draft, rows->line,
                        "'%s' may start a comment or a link; remove the row, or put that cell "
                        "in quotes",
                        cell_at(rows, 0));
  if (is_title_row(rows))
    return draft_refuse(list->draft, rows->line, "this is a second header; keep one table");
  return read_link(list);
}

static bool read_rows(LinkList *list) {
  Rows *rows = &list->rows;
  survey_decimal_marks(list);
  RowOutcome outcome;
  while ((outcome = next_row(rows)) == ROW_READ)
    if (!read_row(list))
      return false;
  if (outcome == ROW_BAD_QUOTES)
    return draft_refuse(list->draft, rows->line,
                        "a quoted cell is not closed, or a quote in it is not doubled");
  return outcome == ROW_NONE_LEFT ||
         draft_refuse(list->draft, rows->line, "the row has more cells than the limit of %d", MOST_COLUMNS);
}

bool read_link_list(Draft *draft, const char *text) {
  LinkList list = {.draft = draft};
  bool done = find_header(draft, text, &list.rows, &list.columns) && read_rows(&list);
  rows_release(&list.rows);
  return done;
}
