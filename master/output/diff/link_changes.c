// Matches the links of the two sides, and lists those whose worst figure differs.
#include "master/output/diff/diff.h"

#include "master/output/load/load_phrases.h"

#include <string.h>

// Ports that a file does not give are numbered in the order of its rows, so they shift when a row is deleted.
// Parallel links are then matched in their order, those with the same capacity and length first.
typedef enum { BY_PORTS, BY_FIGURES, BY_ENDS } LinkLikeness;

typedef struct {
  const Diff *diff;
  LinkIndex *partners[SIDE_COUNT]; // by link of the cabling: the other side's, or NO_LINK
  Bytes key;
} Matching;

static void add_port(Bytes *key, const Topology *topology, SwitchIndex at, uint32_t port) {
  const char *name = topology_port_name(topology, at, port);
  Numeral number = count_text(port);
  bytes_append(key, name ? name : number.text, strlen(name ? name : number.text) + 1);
}

static void add_figure(Bytes *key, const Topology *topology, Rational figure) {
  bytes_append(key, &(double){(double)fraction_to_float(rational_value(topology->rationals, figure))},
               sizeof(double));
}

static uint32_t key_of_link(Matching *matching, When when, LinkIndex index, LinkLikeness likeness,
                            Interner *keys) {
  const DiffSide *side = &matching->diff->sides[when];
  const Topology *cabling = cabling_of(side->network->topology);
  const Link *link = &cabling->links.items[index];
  SwitchIndex from = topology_link_source(cabling, index);
  Bytes *key = &matching->key;
  key->count = 0;
  bytes_append(key, (uint32_t[]){side->names.items[from], side->names.items[link->to]}, 2 * sizeof(uint32_t));
  if (likeness == BY_PORTS)
    add_port(key, cabling, from, link->from_port);
  if (likeness == BY_FIGURES)
    add_figure(key, cabling, link->cost);
  if (likeness == BY_FIGURES && capacity_of_link(&side->load.question, index) != NO_RATIONAL)
    add_figure(key, cabling, side->load.question.capacities.items[index]);
  return intern(keys, key->items, key->count);
}

static size_t count_links(const Diff *diff, When when) {
  return cabling_of(diff->sides[when].network->topology)->links.count;
}

static void match_links(Matching *matching, LinkLikeness likeness) {
  Interner keys = {0}; // each note is the first of the earlier links that wait under that key
  LinkIndex *next = allocate(count_links(matching->diff, BEFORE), sizeof *next);
  for (LinkIndex link = (LinkIndex)count_links(matching->diff, BEFORE); link--;)
    if (matching->partners[BEFORE][link] == NO_LINK &&
        is_reported_link(&matching->diff->sides[BEFORE].load.question, link)) {
      uint32_t *first = interned_note(&keys, key_of_link(matching, BEFORE, link, likeness, &keys));
      next[link] = *first;
      *first = link;
    }
  for (LinkIndex link = 0; link < count_links(matching->diff, AFTER); link++) {
    uint32_t *first = interned_note(&keys, key_of_link(matching, AFTER, link, likeness, &keys));
    if (matching->partners[AFTER][link] != NO_LINK ||
        !is_reported_link(&matching->diff->sides[AFTER].load.question, link) || *first == NO_LINK)
      continue;
    matching->partners[AFTER][link] = *first;
    matching->partners[BEFORE][*first] = link;
    *first = next[*first];
  }
  free(next);
  interner_release(&keys);
}

// 0 for a link that is not there.
static mpq_srcptr worst_figure(const Diff *diff, When when, const LinkLoad *link) {
  const LoadResult *load = &diff->sides[when].load;
  Rational figure = !link                                    ? RATIONAL_ZERO
                    : link->worst.utilisation != NO_RATIONAL ? link->worst.utilisation
                                                             : link->worst.load;
  return rational_value(load->answer.rationals, figure);
}

static void add_change(Diff *diff, const LinkLoad *before, const LinkLoad *after) {
  mpq_srcptr earlier = worst_figure(diff, BEFORE, before), later = worst_figure(diff, AFTER, after);
  if (before && after && mpq_equal(earlier, later))
    return;
  const LoadResult *load = &diff->sides[AFTER].load;
  LinkChange change = {{before, after},
                       (double)(fraction_to_float(later) - fraction_to_float(earlier)),
                       .is_worse = mpq_cmp(later, earlier) > 0};
  change.is_regression = after && change.is_worse && after->worst.utilisation != NO_RATIONAL &&
                         is_above_limit(load, after->worst.utilisation);
  diff->link_regressions += change.is_regression;
  PUSH(diff->links, change);
}

// Links that are gone come last.
static int order_link_changes(const void *first, const void *second) {
  const LinkChange *a = first, *b = second;
  int order = ORDER(!a->sides[AFTER], !b->sides[AFTER]);
  order = order ? order : ORDER_CHANGES(a, b);
  When when = a->sides[AFTER] ? AFTER : BEFORE;
  return order ? order : ORDER(a->sides[when]->link, b->sides[when]->link);
}

void find_link_changes(Diff *diff) {
  Matching matching = {.diff = diff};
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    size_t count = count_links(diff, when);
    matching.partners[when] = memset(allocate(count, sizeof(LinkIndex)), 0xFF, count * sizeof(LinkIndex));
  }
  bool has_ports = diff->sides[BEFORE].network->has_own_ports && diff->sides[AFTER].network->has_own_ports;
  match_links(&matching, has_ports ? BY_PORTS : BY_FIGURES);
  if (!has_ports)
    match_links(&matching, BY_ENDS);
  const LinkLoad *before = diff->sides[BEFORE].load.answer.links,
                 *after = diff->sides[AFTER].load.answer.links;
  uint32_t *places = allocate(count_links(diff, BEFORE), sizeof *places);
  for (uint32_t i = 0; i < diff->sides[BEFORE].load.answer.link_count; i++) {
    places[before[i].link] = i;
    if (matching.partners[BEFORE][before[i].link] == NO_LINK)
      add_change(diff, &before[i], NULL);
  }
  for (size_t i = 0; i < diff->sides[AFTER].load.answer.link_count; i++) {
    LinkIndex partner = matching.partners[AFTER][after[i].link];
    add_change(diff, partner == NO_LINK ? NULL : &before[places[partner]], &after[i]);
  }
  qsort(RESERVE(diff->links, 1), diff->links.count, sizeof(LinkChange), order_link_changes);
  free(places);
  free(matching.partners[BEFORE]);
  free(matching.partners[AFTER]);
  RELEASE(matching.key);
}
