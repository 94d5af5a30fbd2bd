#include "master/input/network/nearest_cables.h"

#include "common/base/memo.h"
#include "common/network/lans.h"
#include "master/input/network/candidate_edges.h"

#include <math.h>
#include <string.h>

typedef struct {
  uint32_t index; // of a switch or a link
  double kilometres;
} Span;

typedef VECTOR(Span) Spans;

typedef struct {
  CandidateEdges edges;
  Coordinates *places; // by switch
  Spans own_cables;    // those that have a length, the shortest first
  Memo joined;         // pairs of switches, the lower first, that have a cable or a candidate
} NearestCables;

enum { HAS_CABLE, HAS_CANDIDATE };

static MemoKey pair_key(SwitchIndex a, SwitchIndex b) { return (MemoKey){a < b ? a : b, a < b ? b : a, 0}; }

static int shortest_first(const void *a, const void *b) {
  const Span *first = a, *second = b;
  return first->kilometres != second->kilometres ? ORDER(first->kilometres, second->kilometres)
                                                 : ORDER(first->index, second->index);
}

static bool is_placed(const NearestCables *nearest, SwitchIndex at) {
  return !is_lan(nearest->edges.assembly->topology, at) && are_known(nearest->places[at]);
}

// To the metre.
static double kilometres_between(const NearestCables *nearest, SwitchIndex a, SwitchIndex b) {
  return round(great_circle_millimetres(nearest->places[a], nearest->places[b]) / 1000) / 1000;
}

// A link list has the coordinates on its rows.
static bool place_switches(NearestCables *nearest) {
  Assembly *assembly = nearest->edges.assembly;
  for (SwitchIndex at = 0; at < assembly->topology->switches.count; at++) {
    if (!locate_node(assembly, assembly->switch_nodes.items[at], &nearest->places[at]))
      return false;
    FOR_EACH_LINK (link, assembly->topology, at) {
      uint32_t edge = assembly->origins.items[link];
      int side = assembly->draft->edges.items[edge].ends[0] != assembly->switch_nodes.items[at];
      if (!are_known(nearest->places[at]) && !locate_end(assembly, edge, side, &nearest->places[at]))
        return false;
    }
  }
  return true;
}

static void list_own_cables(NearestCables *nearest) {
  const Topology *topology = nearest->edges.assembly->topology;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      SwitchIndex to = topology->links.items[link].to;
      if (memo_find(&nearest->joined, pair_key(from, to)) == NO_HANDLE)
        memo_store(&nearest->joined, pair_key(from, to), HAS_CABLE);
      if (is_placed(nearest, from) && is_placed(nearest, to) && kilometres_between(nearest, from, to) > 0)
        PUSH(nearest->own_cables, {link, kilometres_between(nearest, from, to)});
    }
  qsort(RESERVE(nearest->own_cables, 1), nearest->own_cables.count, sizeof(Span), shortest_first);
}

static Span most_alike(const Spans *cables, double kilometres) {
  size_t longer = 0;
  BISECT(longer, cables->count - 1, cables->items[probe].kilometres < kilometres);
  bool is_shorter_nearer = longer && kilometres - cables->items[longer - 1].kilometres <
                                         cables->items[longer].kilometres - kilometres;
  return cables->items[longer - is_shorter_nearer];
}

static bool grows_with_distance(const DraftAttribute *attribute) {
  UnitName unit;
  return attribute->owner == OWNER_EDGE &&
         (is_distance_title(attribute->name) ||
          title_matches(attribute->name, "length|delay|latency|rtt", &unit));
}

static void scale_value(Assembly *assembly, DraftAttribute *attribute, uint32_t edge, double factor) {
  Rationals *table = assembly->network->rationals;
  Rational number;
  const char *unit;
  Error error = {0}; // the network's own link has the same flaw, and will report it
  if (value_at(attribute, edge) != NO_VALUE &&
      read_number_and_unit(table, value_text(attribute, value_at(attribute, edge)), &number, &unit, &error)) {
    char *text =
        format_string("%.6g %s", factor * (double)fraction_to_float(rational_value(table, number)), unit);
    draft_set(attribute, edge, text, strlen(text));
    free(text);
  }
  error_clear(&error);
}

static void make_up_cable(NearestCables *nearest, SwitchIndex from, Span to) {
  Assembly *assembly = nearest->edges.assembly;
  const DraftAttribute *const *cast = assembly->cast[OWNER_EDGE];
  const Switch *switches = assembly->topology->switches.items;
  char *name = format_string("%s -- %s", switches[from].label, switches[to.index].label);
  begin_candidate(
      &nearest->edges, name, "--candidates",
      rational_fraction(assembly->network->rationals, (uint64_t)llround(1000 * to.kilometres), 1000));
  Span model = most_alike(&nearest->own_cables, to.kilometres);
  for (uint32_t first = add_candidate_cable(&nearest->edges, from, to.index), edge = first; edge < first + 2;
       edge++) {
    copy_link_values(assembly, model.index, edge);
    FOR_EACH (attribute, assembly->draft->attributes)
      if (*attribute == cast[ROLE_SRLG] ||
          (*attribute == cast[ROLE_CAPACITY] && assembly->draft->options->has_default_capacity))
        draft_assign(*attribute, edge, NO_VALUE);
      else if (grows_with_distance(*attribute))
        scale_value(assembly, *attribute, edge, to.kilometres / model.kilometres);
  }
}

static void make_up_cables_from(NearestCables *nearest, SwitchIndex from, uint32_t count) {
  Spans others = {0};
  for (SwitchIndex to = 0; to < nearest->edges.assembly->topology->switches.count; to++)
    if (to != from && is_placed(nearest, to) && memo_find(&nearest->joined, pair_key(from, to)) != HAS_CABLE)
      PUSH(others, {to, kilometres_between(nearest, from, to)});
  qsort(RESERVE(others, 1), others.count, sizeof(Span), shortest_first);
  for (size_t i = 0; i < others.count && i < count; i++)
    if (memo_find(&nearest->joined, pair_key(from, others.items[i].index)) == NO_HANDLE) {
      memo_store(&nearest->joined, pair_key(from, others.items[i].index), HAS_CANDIDATE);
      make_up_cable(nearest, from, others.items[i]);
    }
  RELEASE(others);
}

static bool make_up_all(NearestCables *nearest, uint32_t count) {
  Assembly *assembly = nearest->edges.assembly;
  list_own_cables(nearest);
  if (!nearest->own_cables.count)
    return draft_refuse(
        assembly->draft, 0,
        "--candidates nearest needs the switches' latitudes and longitudes; list the candidates in a sheet");
  size_t unplaced_count = 0;
  SwitchIndex unplaced = NO_SWITCH;
  for (SwitchIndex at = 0; at < count_true_switches(assembly->topology); at++)
    if (is_placed(nearest, at))
      make_up_cables_from(nearest, at, count);
    else if (!unplaced_count++)
      unplaced = at;
  if (unplaced_count)
    draft_warn(assembly->draft, "%zu switch%s no coordinates, and so no candidates, such as '%s'",
               unplaced_count, unplaced_count == 1 ? " has" : "es have",
               assembly->topology->switches.items[unplaced].label);
  return true;
}

bool make_up_nearest_cables(Assembly *assembly, uint32_t count) {
  NearestCables nearest = {candidate_edges_of(assembly),
                           .places = allocate(assembly->topology->switches.count, sizeof(Coordinates))};
  bool done = place_switches(&nearest) && make_up_all(&nearest, count);
  free(nearest.places);
  RELEASE(nearest.own_cables);
  memo_release(&nearest.joined);
  return done;
}
