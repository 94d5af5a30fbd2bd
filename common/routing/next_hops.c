#include "common/routing/next_hops.h"

#include <string.h>

typedef struct {
  const NextHop *items;
  size_t count;
} Rows;

static uint64_t key_of(SwitchIndex destination, SwitchIndex arrives_from) {
  return (uint64_t)destination << 32 | arrives_from;
}

// Those with keys from `lowest` to `highest`.
static Rows rows_between(Rows rows, uint64_t lowest, uint64_t highest) {
  size_t low = 0;
  BISECT(low, rows.count, key_of(rows.items[probe].destination, rows.items[probe].arrives_from) < lowest);
  size_t end = low;
  BISECT(end, rows.count, key_of(rows.items[probe].destination, rows.items[probe].arrives_from) <= highest);
  return (Rows){rows.items + low, end - low};
}

// A packet for any of several switches has no destination that a row could name.
static Rows rows_for_destination(const NextHopTable *table, SwitchIndex here, SwitchSet destination) {
  Rows all = {table->hops.items + table->first[here], table->first[here + 1] - table->first[here]};
  SwitchIndex wanted = destination.count == 1 ? destination.items[0] : NO_SWITCH;
  Rows rows = rows_between(all, key_of(wanted, 0), key_of(wanted, NO_SWITCH));
  return rows.count ? rows : rows_between(all, key_of(NO_SWITCH, 0), key_of(NO_SWITCH, NO_SWITCH));
}

static Rows rows_for_arrival(Rows rows, SwitchIndex from) {
  uint64_t key = rows.count ? key_of(rows.items->destination, from) : 0;
  return rows_between(rows, key, key);
}

void add_table_tiers(const NextHopTable *table, const Junction *junction, Tiers *tiers) {
  Rows all = rows_for_destination(table, junction->here, junction->routes->destination);
  Rows rows = rows_for_arrival(all, junction->came_from);
  if (!rows.count)
    rows = rows_for_arrival(all, NO_SWITCH);
  const NextHop *last = NULL;
  uint32_t tier = 0;
  FOR_EACH (hop, rows) {
    if (hop->weight == RATIONAL_ZERO)
      continue;
    tier += last && hop->tier != last->tier;
    last = hop;
    PUSH(tiers->choices, {.link = hop->link, .tier = tier, .weight = hop->weight});
  }
}

bool has_tiers_for_neighbour(const Scheme *scheme, const Routes *routes, SwitchIndex here,
                             SwitchIndex neighbour) {
  return scheme->uses_came_from &&
         rows_for_arrival(rows_for_destination(scheme->table, here, routes->destination), neighbour).count;
}

static int order_hops(const void *a, const void *b) {
  const NextHop *left = a;
  const NextHop *right = b;
  int order =
      ORDER(key_of(left->destination, left->arrives_from), key_of(right->destination, right->arrives_from));
  order = order ? order : ORDER(left->tier, right->tier);
  return order ? order : ORDER(left->link, right->link);
}

static void sort_hops(NextHop *hops, size_t count) {
  for (size_t i = 1; i < count; i++)
    if (order_hops(&hops[i - 1], &hops[i]) > 0) {
      qsort(hops, count, sizeof *hops, order_hops);
      return;
    }
}

// A counting sort.
static void group_by_switch(NextHopTable *table, const Topology *topology, const NextHops *hops) {
  size_t count = topology->switches.count;
  SwitchIndex *owner = allocate(topology->links.count, sizeof *owner);
  for (SwitchIndex at = 0; at < count; at++)
    FOR_EACH_LINK (link, topology, at)
      owner[link] = at;
  table->first = allocate_zeroed(count + 2, sizeof *table->first);
  FOR_EACH (hop, *hops)
    table->first[owner[hop->link] + 2]++;
  for (size_t i = 2; i < count + 2; i++)
    table->first[i] += table->first[i - 1];
  RESERVE(table->hops, hops->count);
  FOR_EACH (hop, *hops)
    table->hops.items[table->first[owner[hop->link] + 1]++] = *hop;
  free(owner);
}

NextHopTable *next_hop_table_new(const Topology *topology, NextHops *hops, Rationals *weights) {
  NextHopTable *table = allocate_zeroed(1, sizeof *table);
  table->scheme = (Scheme){.name = TABLE_SCHEME, .table = table};
  group_by_switch(table, topology, hops);
  RELEASE(*hops);
  NextHop *items = table->hops.items;
  uint32_t kept = 0;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint32_t start = table->first[at];
    sort_hops(items + start, table->first[at + 1] - start);
    table->first[at] = kept;
    for (const NextHop *hop = items + start; hop < items + table->first[at + 1]; hop++) {
      table->scheme.uses_came_from |= hop->arrives_from != NO_SWITCH;
      if (weights && kept && order_hops(hop, &items[kept - 1]) == 0)
        items[kept - 1].weight = rational_add(weights, items[kept - 1].weight, hop->weight);
      else
        items[kept++] = *hop;
    }
  }
  table->hops.count = table->first[topology->switches.count] = kept;
  return table;
}

void next_hop_table_free(NextHopTable *table) {
  if (!table)
    return;
  RELEASE(table->hops);
  free(table->first);
  free(table);
}

const Scheme *scheme_or_table(const char *name, const NextHopTable *table) {
  return table && strcmp(name, TABLE_SCHEME) == 0 ? &table->scheme : scheme_named(name);
}
