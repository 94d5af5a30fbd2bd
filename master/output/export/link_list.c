#include "master/output/export/link_list.h"

#include "common/base/numeral.h"
#include "common/network/targets.h"
#include "master/input/network/attribute_text.h"
#include "master/output/export/name_cells.h"

#include <string.h>

const char *lack_of_link_list(const Topology *topology) {
  const Topology *cabling = cabling_of(topology);
  if (cabling->has_hosts)
    return "hosts";
  if (cabling->lan_count > count_exits(cabling))
    return "LANs";
  if (cabling->switch_fails.count || cabling->switch_srlgs.count || cabling->drained.count ||
      cabling->down_switches.count)
    return "switches that fail, are down or are drained";
  for (SwitchIndex at = 0; at < count_true_switches(cabling); at++) {
    const Switch *node = &cabling->switches.items[at];
    if (node->level || strcmp(node->label, node->id) != 0)
      return "the labels and levels of switches";
    bool has_cable = false;
    FOR_EACH_LINK (link, cabling, at) {
      if (exit_of_link(cabling, link) != NO_EXIT)
        continue;
      LinkIndex back = topology_reverse_link(cabling, at, link);
      if (back == NO_LINK || cabling->links.items[back].fail != cabling->links.items[link].fail)
        return "one-way links, or directions that fail unlike";
      has_cable = true;
    }
    if (!has_cable)
      return "a switch that has no cable";
  }
  return NULL;
}

typedef enum {
  SOURCE,
  TARGET,
  SOURCE_PORT,
  TARGET_PORT,
  SOURCE_PORT_NAME,
  TARGET_PORT_NAME,
  COST,
  LENGTH_THERE,
  CAPACITY,
  COST_BACK,
  LENGTH_BACK,
  CAPACITY_BACK,
  FAIL,
  GROUPS,
  BUNDLE,
  MIN_LINKS,
  COLUMN_COUNT
} Column;

// It owns its cells. NULL is an empty one.
typedef struct {
  char *cells[COLUMN_COUNT];
  SwitchIndex from, to;
  LinkIndex link;
} Row;

static char *copy_if_any(const char *text) { return text ? copy_string(text) : NULL; }

static void fill_direction(const Topology *cabling, SwitchIndex from, LinkIndex link, WrittenLengths lengths,
                           char **cells) {
  cells[0] = lengths.cost ? cost_text(cabling, from, link) : NULL;
  cells[1] = lengths.length ? length_text(cabling, link, lengths.length_unit) : NULL;
  cells[2] = capacity_text(cabling, link);
}

static Row row_of(const Topology *cabling, SwitchIndex from, LinkIndex index, LinkIndex back,
                  WrittenLengths lengths) {
  const Link *link = &cabling->links.items[index];
  const Bundle *bundle = bundle_of_member(cabling, index);
  Row row = {
      {copy_string(cabling->switches.items[from].id), copy_string(cabling->switches.items[link->to].id),
       format_string("%u", link->from_port), format_string("%u", link->to_port),
       copy_if_any(topology_port_name(cabling, from, link->from_port)),
       copy_if_any(topology_port_name(cabling, link->to, link->to_port)),
       [FAIL] =
           link->fail == NO_RATIONAL ? NULL : format_fraction(rational_value(cabling->rationals, link->fail)),
       groups_text(cabling, &cabling->link_srlgs, index), bundle ? copy_string(bundle->name) : NULL,
       bundle ? format_string("%u", bundle->min_links) : NULL},
      from,
      link->to,
      index};
  fill_direction(cabling, from, index, lengths, row.cells + COST);
  if (back != NO_LINK && !is_lan(cabling, link->to))
    fill_direction(cabling, link->to, back, lengths, row.cells + COST_BACK);
  return row;
}

// A link list's switches are numbered as its rows name them, so this order keeps their numbers where any can.
static int order_rows(const void *a, const void *b) {
  const Row *first = a, *second = b;
  if (first->to != second->to)
    return ORDER(first->to, second->to);
  return first->from != second->from ? ORDER(second->from, first->from) : ORDER(first->link, second->link);
}

static bool needs_column(const Row *row, Column column) {
  const char *cell = row->cells[column];
  bool is_way_back = column >= COST_BACK && column <= CAPACITY_BACK;
  const char *there = is_way_back ? row->cells[column - COST_BACK + COST] : NULL;
  return cell && !(there && strcmp(cell, there) == 0);
}

static void write_row(Row row, const bool *is_shown, FILE *out) {
  for (Column column = 0; column < COLUMN_COUNT; column++) {
    if (is_shown[column] && column)
      fputc(',', out);
    if (is_shown[column] && row.cells[column])
      write_name_cell(row.cells[column], out);
    free(row.cells[column]);
  }
  fputc('\n', out);
}

static Row header_of(WrittenLengths lengths) {
  const char *cost = lengths.cost ? lengths.cost : "", *length = lengths.length ? lengths.length : "";
  const char *const titles[COLUMN_COUNT] = {
      "source",   "target", "src_port", "dst_port", "src_port_name", "dst_port_name", cost,  length,
      "capacity", cost,     length,     "capacity", "fail",          "srlg",          "lag", "min_links"};
  Row header = {0};
  for (Column column = 0; column < COLUMN_COUNT; column++)
    header.cells[column] = format_string(
        "%s%s", column >= COST_BACK && column <= CAPACITY_BACK ? "reverse_" : "", titles[column]);
  return header;
}

void topology_write_link_list(const Topology *topology, WrittenLengths lengths, bool only_costs, FILE *out) {
  const Topology *cabling = cabling_of(topology);
  lengths = without_capacity(cabling, lengths);
  VECTOR(Row) rows = {0};
  for (SwitchIndex from = 0; from < count_true_switches(cabling); from++)
    FOR_EACH_LINK (link, cabling, from) {
      LinkIndex back = topology_reverse_link(cabling, from, link);
      if (link < back && exit_of_link(cabling, link) == NO_EXIT)
        PUSH(rows, row_of(cabling, from, link, back, lengths));
    }
  qsort(RESERVE(rows, 1), rows.count, sizeof(Row), order_rows);
  bool is_shown[COLUMN_COUNT] = {[SOURCE] = true, [TARGET] = true};
  FOR_EACH (row, rows)
    for (Column column = 0; column < COLUMN_COUNT; column++)
      is_shown[column] |= needs_column(row, column) &&
                          (!only_costs || column <= TARGET_PORT || column == COST || column == COST_BACK);
  write_row(header_of(lengths), is_shown, out);
  FOR_EACH (row, rows)
    write_row(*row, is_shown, out);
  RELEASE(rows);
}
