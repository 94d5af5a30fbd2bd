// Link lists: each row is an edge, and every column but the two ends is an attribute.
#include "master/input/formats/link_list.h"

#include "master/input/draft/attributes.h"
#include "master/input/formats/link_list_header.h"
#include "master/input/sheets/end_titles.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/rate_titles.h"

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
  bool is_netbox;
  bool is_device_missing[2]; // by side, in some row
  size_t deviceless_count, first_deviceless_line;
} LinkList;

// A row is skipped if it has nothing but notes, so those columns stay unused.
static CellKind kind_of_cells(const RoleRanks *ranks) {
  if (has_role_between(ranks, (Role)FIGURE_NAMED, (Role)FIGURE_AVAILABILITY))
    return CELLS_PROBABILITY;
  if (has_role_between(ranks, (Role)FIGURE_MTBF, ROLE_ABTYPE))
    return CELLS_NUMBER;
  return has_role_between(ranks, ROLE_SOURCE_PORT, ROLE_SRLG) ? CELLS_TEXT : CELLS_UNUSED;
}

// A title that comes again is another attribute, whose name has the column's number.
static DraftAttribute *attribute_of_column(LinkList *list, size_t column) {
  const char *title = list->sheet.columns.items[column].original;
  bool is_repeat =
      interner_find(&list->draft->attribute_names[OWNER_EDGE], title, strlen(title)) != NO_HANDLE;
  char *name = is_repeat ? format_string("%s %zu", title, column + 1) : copy_string(title);
  DraftAttribute *attribute = draft_attribute(list->draft, OWNER_EDGE, name, strlen(name));
  free(name);
  return attribute;
}

static bool add_column(LinkList *list, size_t column) {
  Sheet *sheet = &list->sheet;
  FOR_EACH (earlier, list->columns)
    if (earlier->kind && !earlier->attribute->ranks.of[ROLE_SRLG] &&
        strcmp(earlier->attribute->original, sheet->columns.items[column].original) == 0)
      return sheet_refuse_twins(sheet, earlier->column, column);
  DraftAttribute *attribute = attribute_of_column(list, column);
  CellKind kind = kind_of_cells(&attribute->ranks);
  sheet_use_column(sheet, column, kind, NULL);
  if (attribute_kind(attribute))
    PUSH(list->columns, (AttributeColumn){column, attribute, kind});
  list->is_netbox |=
      attribute->ranks.of[ROLE_SOURCE_PORT] && contains_any(attribute->name, "termination|side");
  return true;
}

static bool is_attribute(const Sheet *sheet, size_t column) {
  const SheetColumn *entry = &sheet->columns.items[column];
  return column != sheet->needed.items[0] && column != sheet->needed.items[1] && !entry->is_index &&
         !entry->is_ignored;
}

static bool add_columns(LinkList *list) {
  const Sheet *sheet = &list->sheet;
  RateUnit unit;
  FOR_EACH (column, sheet->columns) {
    list->draft->wants_distances |= is_rate_title(column->title, &unit) && unit.millimetres;
    list->draft->has_bundle_column |= is_bundle_title(column->title);
  }
  for (size_t column = 0; column < sheet->columns.count; column++)
    if (is_attribute(sheet, column) && !add_column(list, column))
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

// NetBox leaves the device empty where a cable ends at a circuit or a power feed.
static bool lacks_device(LinkList *list) {
  const Sheet *sheet = &list->sheet;
  for (int side = 0; side < 2 && list->is_netbox; side++)
    if (!*sheet_cell(sheet, sheet->needed.items[side])) {
      list->first_deviceless_line =
          list->deviceless_count++ ? list->first_deviceless_line : sheet_line(sheet);
      list->is_device_missing[side] = true;
      return true;
    }
  return false;
}

static bool read_row(LinkList *list) {
  Sheet *sheet = &list->sheet;
  uint32_t ends[2] = {0};
  uint32_t edge;
  if (lacks_device(list))
    return true;
  if (!read_end(list, 0, &ends[0]) || !read_end(list, 1, &ends[1]) ||
      !draft_add_edge(list->draft, ends, false, sheet_line(sheet), &edge))
    return false;
  FOR_EACH (column, list->columns) {
    const char *text = read_cell(list, column);
    if (!text)
      return false;
    draft_set(column->attribute, edge, text, strlen(text));
  }
  return true;
}

static const char *end_title(const LinkList *list, int side) {
  return list->sheet.columns.items[list->sheet.needed.items[side]].original;
}

static void warn_of_missing_devices(LinkList *list) {
  Draft *draft = list->draft;
  record_omitted_rows(&draft->network->intake, draft->file, list->deviceless_count,
                      "with no device at one end");
  bool at_both = list->is_device_missing[0] && list->is_device_missing[1];
  if (list->deviceless_count)
    draft_warn(
        draft,
        "line %zu%s has no device at one end, as a cable to a circuit has, and is left out; list the circuit "
        "as a link, and give --where '%s!='%s%s%s",
        list->first_deviceless_line, list->deviceless_count > 1 ? ", among others," : "",
        end_title(list, !list->is_device_missing[0]), at_both ? " --where '" : "",
        at_both ? end_title(list, 1) : "", at_both ? "!='" : "");
}

// With an identifier at one end and a name at the other, each switch becomes two.
static void warn_of_unlike_ends(LinkList *list) {
  Draft *draft = list->draft;
  const Sheet *sheet = &list->sheet;
  uint8_t *sides = allocate_zeroed(draft->nodes.count, sizeof *sides);
  size_t numbers[2] = {0};
  bool is_shared = false;
  for (size_t end = 0; end < 2 * draft->edges.count && !is_shared; end++) {
    uint32_t node = draft->edges.items[end / 2].ends[end % 2];
    numbers[end % 2] += !draft_id(draft, node)[strspn(draft_id(draft, node), "0123456789.")];
    is_shared = (sides[node] |= 1U << end % 2) == 3;
  }
  free(sides);
  bool is_unlike = noun_of_end(sheet_title(sheet, sheet->needed.items[0])) !=
                       noun_of_end(sheet_title(sheet, sheet->needed.items[1])) ||
                   (numbers[0] + numbers[1] == draft->edges.count && (!numbers[0] || !numbers[1]));
  if (!is_shared && is_unlike && draft->edges.count > 1 && !draft->options->ends.text)
    draft_warn(
        draft,
        "the ends come from unlike columns, '%s' and '%s', and no name is in both; name the right two with "
        "--ends A,B",
        end_title(list, 0), end_title(list, 1));
}

bool read_link_list(Draft *draft, const char *text) {
  return read_link_sheet(draft, &(SheetText){.file = draft->file, .text = text});
}

bool read_link_sheet(Draft *draft, const SheetText *text) {
  LinkList list = {.draft = draft};
  draft->is_sheet = true;
  bool is_open = open_link_list(&list.sheet, draft, text) && add_columns(&list);
  for (bool done = is_open; done && sheet_next(&list.sheet);)
    done = read_row(&list);
  for (size_t column = 0; is_open && column < list.sheet.columns.count; column++)
    if (!is_attribute(&list.sheet, column) && list.sheet.columns.items[column].sample)
      record_column(&draft->network->intake, draft->file, sheet_column_entry(&list.sheet, column));
  if (!draft->error->message) {
    warn_of_missing_devices(&list);
    warn_of_unlike_ends(&list);
  }
  draft->network->has_filtered_rows = list.sheet.filtered_count;
  if (list.sheet.first_wider_line)
    draft_warn(draft,
               "the columns after the first %zu have no names, and are ignored; name them as in --columns "
               "source,target,km,fail",
               list.sheet.columns.count);
  sheet_close(&list.sheet);
  RELEASE(list.columns);
  return !draft->error->message;
}
