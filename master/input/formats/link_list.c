// Link lists: each row is an edge, and every column but the two ends is an attribute.
#include "master/input/formats/link_list.h"

#include "master/input/draft/attributes.h"
#include "master/input/formats/link_list_header.h"
#include "master/input/sheets/names.h"

#include <string.h>

typedef struct {
  size_t column;
  DraftAttribute *attribute;
  CellKind kind;
} AttributeColumn;

typedef struct {
  Draft *draft;
  Sheet sheet;
  VECTOR(AttributeColumn) columns;
} LinkList;

// A row is skipped if it has nothing but notes, so those columns stay unused.
static CellKind kind_of_cells(const RoleRanks *ranks) {
  if (has_role_between(ranks, (Role)FIGURE_NAMED, (Role)FIGURE_AVAILABILITY))
    return CELLS_PROBABILITY;
  if (has_role_between(ranks, (Role)FIGURE_MTBF, ROLE_ABTYPE))
    return CELLS_NUMBER;
  return has_role_between(ranks, ROLE_SOURCE_PORT, ROLE_SRLG) ? CELLS_TEXT : CELLS_UNUSED;
}

static bool add_column(LinkList *list, size_t column) {
  Sheet *sheet = &list->sheet;
  const char *title = sheet_title(sheet, column);
  DraftAttribute *attribute = draft_attribute(list->draft, OWNER_EDGE, title, strlen(title));
  if (!attribute_kind(attribute))
    return true;
  CellKind kind = kind_of_cells(&attribute->ranks);
  FOR_EACH (earlier, list->columns)
    if (earlier->attribute == attribute)
      return !kind || sheet_refuse_twins(sheet, earlier->column, column);
  sheet_use_column(sheet, column, kind);
  PUSH(list->columns, (AttributeColumn){column, attribute, kind});
  return true;
}

static bool add_columns(LinkList *list) {
  const Sheet *sheet = &list->sheet;
  for (size_t column = 0; column < sheet->columns.count; column++)
    if (column != sheet->needed.items[0] && column != sheet->needed.items[1] && !add_column(list, column))
      return false;
  return true;
}

static bool read_end(LinkList *list, int side, uint32_t *node) {
  Sheet *sheet = &list->sheet;
  const char *name = sheet_name(sheet, sheet->needed.items[side]);
  if (!*name)
    return sheet_refuse(sheet, "the row '%.*s' has no %s", quoted_length(sheet->rows.start),
                        sheet->rows.start, side ? "target" : "source");
  size_t known = list->draft->nodes.count;
  return draft_name_node(list->draft, name, strlen(name), sheet_line(sheet), node) &&
         (*node < known || draft_declare_node(list->draft, *node, sheet_line(sheet)));
}

// NULL on error. A capacity that is only to be shown is passed on as it stands, to get a warning.
static const char *read_cell(LinkList *list, const AttributeColumn *column) {
  Sheet *sheet = &list->sheet;
  const char *text = column->kind >= CELLS_NUMBER ? sheet_numeral(sheet, column->column) : NULL;
  if (text || (column->kind >= CELLS_NUMBER &&
               !(list->draft->options->extras & ONLY_TO_SHOW && column->attribute->ranks.of[ROLE_CAPACITY])))
    return text;
  error_clear(sheet->error);
  return sheet_cell(sheet, column->column);
}

// A quick look, since most rows are links.
static bool may_be_header(const LinkList *list, const uint32_t ends[2], size_t known) {
  static const char *const TITLES = "source|target|from|to|src|dst";
  return ends[0] >= known && ends[1] >= known &&
         (spelling_of(draft_id(list->draft, ends[0]), TITLES) ||
          spelling_of(draft_id(list->draft, ends[1]), TITLES));
}

static bool read_row(LinkList *list) {
  Sheet *sheet = &list->sheet;
  uint32_t ends[2] = {0};
  uint32_t edge;
  size_t known = list->draft->nodes.count;
  if (!read_end(list, 0, &ends[0]) || !read_end(list, 1, &ends[1]) ||
      !draft_add_edge(list->draft, ends, false, sheet_line(sheet), &edge))
    return false;
  if (known && may_be_header(list, ends, known) && is_second_header(sheet))
    return sheet_refuse(sheet, "this is a second header; keep one table");
  FOR_EACH (column, list->columns) {
    const char *text = read_cell(list, column);
    if (!text)
      return false;
    draft_set(column->attribute, edge, text, strlen(text));
  }
  return true;
}

bool read_link_list(Draft *draft, const char *text) {
  LinkList list = {.draft = draft};
  bool done = open_link_list(&list.sheet, draft, text) && add_columns(&list);
  while (done && sheet_next(&list.sheet))
    done = read_row(&list);
  if (list.sheet.first_wider_line)
    draft_warn(draft,
               "the columns after the first %zu have no names, and are ignored; name them as in --columns "
               "source,target,km,fail",
               list.sheet.columns.count);
  sheet_close(&list.sheet);
  RELEASE(list.columns);
  return !draft->error->message;
}
