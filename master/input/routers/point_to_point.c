// Each end announces a link by itself, so among parallel links the ends must be matched: by their addresses
// or identifiers, else by their subnets' metrics, and else in their order.
#include "master/input/routers/point_to_point.h"

#include <sys/param.h>

// Beyond this many parallel links, an end is compared only with the next so many.
enum { MOST_COMPARED = 256 };

typedef VECTOR(const LsdbAdjacency *) Ends;

typedef struct {
  Wiring *wiring;
  const Subnets *subnets;
  uint32_t routers[2];
  Ends sides[2];      // of one area; an end that has been matched is NULL
  size_t first_cable; // between these two routers
  size_t end_of_level_2;
} Matching;

static uint32_t router_of(const Wiring *wiring, const LsdbAdjacency *end) {
  return presence_of(wiring, end)->router;
}

static int order_ends(const void *first, const void *second, void *context) {
  const LsdbAdjacency *a = *(const LsdbAdjacency *const *)first, *b = *(const LsdbAdjacency *const *)second;
  const LsdbPresence *at_a = presence_of(context, a), *at_b = presence_of(context, b);
  int order = ORDER(MIN(at_a->router, a->neighbour), MIN(at_b->router, b->neighbour));
  order = order ? order : ORDER(MAX(at_a->router, a->neighbour), MAX(at_b->router, b->neighbour));
  order = order ? order : ORDER(at_a->area, at_b->area);
  return order ? order : ORDER(a, b);
}

static bool may_be_same_cable(const WiredCable *cable, const LsdbAdjacency *near, Prefix subnet) {
  const LsdbAdjacency *known = cable->ends[0].adjacencies[0];
  if (cable->ends[0].adjacencies[1])
    return false;
  if (known->address && near->address)
    return known->address == near->address;
  if (known->local_id && near->local_id)
    return known->local_id == near->local_id;
  return !cable->subnet.length || !subnet.length || is_same_prefix(cable->subnet, subnet);
}

// The cable of level 2 that a link of level 1 is on too, or NULL. One with its very subnet comes first.
static WiredCable *find_same_cable(const Matching *matching, const LsdbAdjacency *near, Prefix subnet) {
  WiredCable *found = NULL;
  for (size_t i = matching->first_cable; i < matching->end_of_level_2; i++) {
    WiredCable *cable = &matching->wiring->cables.items[i];
    if (may_be_same_cable(cable, near, subnet) &&
        (!found || (subnet.length && is_same_prefix(cable->subnet, subnet))))
      found = cable;
  }
  return found;
}

static void join_ends(Matching *matching, const LsdbAdjacency **near, const LsdbAdjacency **far,
                      Prefix subnet) {
  WiredCable *same = find_same_cable(matching, *near, subnet);
  if (same) {
    same->ends[0].adjacencies[1] = *near;
    same->ends[1].adjacencies[1] = *far;
    same->subnet = subnet.length ? subnet : same->subnet;
  } else {
    PUSH(matching->wiring->cables,
         {{{matching->routers[0], 0, {*near}}, {matching->routers[1], 0, {*far}}}, NO_HANDLE, subnet});
  }
  *near = *far = NULL;
}

static bool names_other_end(const LsdbAdjacency *near, const LsdbAdjacency *far) {
  return (near->remote_address && near->remote_address == far->address) ||
         (near->remote_id && near->remote_id == far->local_id);
}

// Each says whether two ends are surely, or as good as surely, those of one link.
typedef bool EndTest(const Matching *matching, const LsdbAdjacency *near, const LsdbAdjacency *far);

static bool share_subnet(const Matching *matching, const LsdbAdjacency *near, const LsdbAdjacency *far) {
  return subnet_by_addresses(matching->subnets, near, far).length;
}

static bool name_each_other(const Matching *matching, const LsdbAdjacency *near, const LsdbAdjacency *far) {
  (void)matching;
  return names_other_end(near, far) || names_other_end(far, near) ||
         (is_real_address(near->address) && (near->address ^ far->address) == 1);
}

// Where subnets are suppressed, they are mostly of 30 bits.
static bool have_near_addresses(const Matching *matching, const LsdbAdjacency *near,
                                const LsdbAdjacency *far) {
  (void)matching;
  return is_real_address(near->address) && (near->address ^ far->address) < 4;
}

static bool have_equal_metrics(const Matching *matching, const LsdbAdjacency *near,
                               const LsdbAdjacency *far) {
  (void)matching;
  return near->metric == far->metric;
}

// With no test, any two will do.
static void match_where(Matching *matching, EndTest *test) {
  Ends *sides = matching->sides;
  size_t first = 0;
  FOR_EACH (near, sides[0]) {
    while (first < sides[1].count && !sides[1].items[first])
      first++;
    for (size_t i = first; *near && i < MIN(sides[1].count, first + MOST_COMPARED); i++)
      if (sides[1].items[i] && (!test || test(matching, *near, sides[1].items[i])))
        join_ends(matching, near, &sides[1].items[i],
                  subnet_by_addresses(matching->subnets, *near, sides[1].items[i]));
  }
}

static const LsdbAdjacency **find_end_with_subnet(const Matching *matching, int side, Prefix subnet) {
  const Ends *ends = &matching->sides[side];
  for (size_t i = 0; i < MIN(ends->count, MOST_COMPARED); i++)
    if (ends->items[i] && fits_subnet(matching->subnets, ends->items[i], subnet))
      return &ends->items[i];
  return NULL;
}

static void match_by_subnets(Matching *matching) {
  FOR_EACH (index, subnets_among(matching->subnets, (IndexList){matching->routers, 2})) {
    Prefix subnet = matching->wiring->lsdb->prefixes.items[*index].prefix;
    bool is_taken = false;
    for (size_t i = matching->first_cable; i < matching->wiring->cables.count; i++) {
      const WiredCable *cable = &matching->wiring->cables.items[i];
      is_taken |= is_same_prefix(cable->subnet, subnet) &&
                  (i >= matching->end_of_level_2 || cable->ends[0].adjacencies[1]);
    }
    const LsdbAdjacency **near = find_end_with_subnet(matching, 0, subnet),
                        **far = find_end_with_subnet(matching, 1, subnet);
    if (!is_taken && near && far)
      join_ends(matching, near, far, subnet);
  }
}

static void match_in_area(Matching *matching) {
  match_where(matching, name_each_other);
  match_where(matching, share_subnet);
  match_where(matching, have_near_addresses);
  match_by_subnets(matching);
  match_where(matching, have_equal_metrics);
  match_where(matching, NULL);
}

void wire_links(Wiring *wiring, const Subnets *subnets) {
  Ends all = {0};
  FOR_EACH (end, wiring->lsdb->adjacencies)
    if (!end->leads_to_lan && end->neighbour != router_of(wiring, end))
      PUSH(all, end);
  qsort_r(RESERVE(all, 1), all.count, sizeof(const LsdbAdjacency *), order_ends, wiring);
  Matching matching = {wiring, subnets, .routers = {NO_HANDLE}};
  for (size_t next = 0; next < all.count;) {
    const LsdbPresence *head = presence_of(wiring, all.items[next]);
    uint32_t low = MIN(head->router, all.items[next]->neighbour),
             high = MAX(head->router, all.items[next]->neighbour);
    if (low != matching.routers[0] || high != matching.routers[1] || wiring->lsdb->protocol == LSDB_OSPF)
      matching.first_cable = wiring->cables.count;
    matching.end_of_level_2 = wiring->cables.count;
    matching.routers[0] = low;
    matching.routers[1] = high;
    for (matching.sides[0].count = matching.sides[1].count = 0; next < all.count; next++) {
      const LsdbAdjacency *end = all.items[next];
      int side = router_of(wiring, end) == high;
      if (presence_of(wiring, end)->area != head->area || router_of(wiring, end) != matching.routers[side] ||
          end->neighbour != matching.routers[!side])
        break;
      PUSH(matching.sides[side], end);
    }
    match_in_area(&matching);
  }
  RELEASE(matching.sides[0]);
  RELEASE(matching.sides[1]);
  RELEASE(all);
}
