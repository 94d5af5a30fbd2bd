#include "common/routing/match_sources.h"

typedef struct {
  Areas *areas;
  MatchSources *match;
  Announcements announcements;
} Listing;

static bool is_drained_router(const Areas *areas, SwitchIndex at) {
  return is_drained(areas->state->graph->topology, at);
}

// Those of one kind in one area.
static Announcements announcements_in(Announcements all, AnnouncementKind kind, uint32_t area) {
  size_t first = 0;
  BISECT(first, all.count,
         order_announcements(&all.items[probe], &(Announcement){.kind = kind, .area = area}) < 0);
  size_t end = first;
  while (end < all.count && all.items[end].kind == kind && all.items[end].area == area)
    end++;
  return (Announcements){all.items + first, end - first};
}

static bool has_router(Announcements some, SwitchIndex router) {
  size_t place = 0;
  BISECT(place, some.count, some.items[probe].router < router);
  return place < some.count && some.items[place].router == router;
}

static void add_announced(Listing *listing, Announcements some, SourceKind kind) {
  const Areas *areas = listing->areas;
  FOR_EACH (one, some) {
    LinkIndex cable = one->port == NO_HANDLE ? NO_LINK : cable_of_subnet(areas, one);
    if ((one->port != NO_HANDLE && cable == NO_LINK) ||
        (kind != SOURCE_OWNER && is_drained_router(areas, one->router)))
      continue;
    bool is_muted = listing->match->is_shorter && is_drained_router(areas, one->router);
    PUSH(listing->match->sources,
         {is_muted ? SOURCE_MUTED_OWNER : kind, one->router, vertex_in_area(areas, one->router, one->area),
          one->area, listing->match, cable, .cost = one->metric * areas->unit});
    listing->match->has_cables |= cable != NO_LINK;
    if (kind == SOURCE_FIXED_SUMMARY)
      PUSH(listing->match->fixed_announcers, one->router);
  }
}

static void add_computed(Listing *listing, const Membership *member) {
  if (!is_drained_router(listing->areas, member->at))
    PUSH(listing->match->sources, {SOURCE_COMPUTED_SUMMARY, member->at, member->vertex, member->area,
                                   listing->match, .cable = NO_LINK});
}

// The backbone hears only of what is within a border router's other areas.
static bool has_owner_outside_backbone(const Listing *listing, SwitchIndex at) {
  FOR_EACH (member, memberships_of(listing->areas, at))
    if (member->area != BACKBONE &&
        announcements_in(listing->announcements, ANNOUNCES_OWN, member->area).count)
      return true;
  return false;
}

static void add_borders(Listing *listing, uint32_t area) {
  const Areas *areas = listing->areas;
  if (area != BACKBONE && areas->igp->protocol == IGP_ISIS)
    return;
  Announcements fixed = announcements_in(listing->announcements, ANNOUNCES_FIXED_SUMMARY, area);
  Announcements held = announcements_in(listing->announcements, HOLDS_BACK, area);
  uint32_t refusal = listing->match->kind == MATCH_ASBR ? REFUSES_EXTERNALS : HOLDS_ALL_BACK;
  FOR_EACH (border, areas->items[area].borders) {
    const Membership *member = &areas->memberships[*border];
    if (!(member->flags & refusal) && !has_router(fixed, member->at) && !has_router(held, member->at) &&
        (area != BACKBONE || has_owner_outside_backbone(listing, member->at)))
      add_computed(listing, member);
  }
}

static void add_attached(Listing *listing, uint32_t area) {
  FOR_EACH (at, listing->areas->items[area].routers)
    FOR_EACH (member, memberships_of(listing->areas, *at))
      if (member->area == area && member->flags & IS_ATTACHED)
        add_computed(listing, member);
}

static int order_externals(const void *first, const void *second) {
  const External *a = first, *b = second;
  return a->rank != b->rank ? ORDER(a->rank, b->rank) : ORDER(a->asbr_match, b->asbr_match);
}

static void add_externals(Listing *listing) {
  MatchSources *match = listing->match;
  FOR_EACH (one, listing->announcements)
    if (one->kind == ANNOUNCES_EXTERNAL_1)
      PUSH(match->externals, {0, one->metric * listing->areas->unit, one->router, one->area, NULL});
    else if (one->kind == ANNOUNCES_EXTERNAL_2)
      PUSH(match->externals, {1 + (uint64_t)one->metric, 0, one->router, one->area, NULL});
  if (match->externals.count)
    qsort(match->externals.items, match->externals.count, sizeof(External), order_externals);
}

static MatchSources *list_sources(Areas *areas, MatchKind kind, Announcements announcements, uint32_t shorter,
                                  bool is_shorter) {
  size_t area_count = areas->igp->area_count;
  MatchSources *match = allocate(1, sizeof *match);
  *match = (MatchSources){kind, .first_source = allocate_zeroed(2 * area_count + 1, sizeof(uint32_t)),
                          .is_shorter = is_shorter, .shorter_match = shorter};
  RESERVE(match->sources, 1);
  Listing listing = {areas, match, announcements};
  for (uint32_t area = 0; area < area_count; area++) {
    add_announced(&listing, announcements_in(announcements, ANNOUNCES_OWN, area), SOURCE_OWNER);
    match->first_source[2 * area + 1] = (uint32_t)match->sources.count;
    add_announced(&listing, announcements_in(announcements, ANNOUNCES_FIXED_SUMMARY, area),
                  SOURCE_FIXED_SUMMARY);
    (kind == MATCH_WAY_OUT ? add_attached : add_borders)(&listing, area);
    match->first_source[2 * area + 2] = (uint32_t)match->sources.count;
  }
  sort_into_set(&match->fixed_announcers);
  if (kind == MATCH_PREFIX)
    add_externals(&listing);
  return match;
}

MatchSources *sources_of_match(Areas *areas, uint32_t match, bool is_shorter) {
  const Match *known = &areas->igp->matches.items[match];
  MatchSources **kept = &areas->matches[2 * match + is_shorter];
  if (!*kept)
    *kept = list_sources(areas, known->is_asbr ? MATCH_ASBR : MATCH_PREFIX,
                         announcements_of(areas->igp, match), known->shorter, is_shorter);
  return *kept;
}

MatchSources *shorter_match(Areas *areas, MatchSources *match) {
  if (match->shorter)
    return match->shorter;
  if (match->shorter_match != NO_HANDLE)
    return match->shorter = sources_of_match(areas, match->shorter_match, true);
  if (areas->igp->protocol != IGP_ISIS || match->kind == MATCH_WAY_OUT)
    return NULL;
  MatchSources **way_out = &areas->matches[2 * areas->igp->matches.count];
  if (!*way_out)
    *way_out = list_sources(areas, MATCH_WAY_OUT, (Announcements){&(Announcement){0}, 0}, NO_HANDLE, true);
  return match->shorter = *way_out;
}

MatchSources *sources_of_switches(Areas *areas, SwitchSet switches) {
  VECTOR(Announcement) own = {0};
  RESERVE(own, 1);
  FOR_EACH (at, switches)
    FOR_EACH (member, memberships_of(areas, *at))
      PUSH(own, {ANNOUNCES_OWN, member->area, *at, 0, NO_HANDLE});
  qsort(own.items, own.count, sizeof *own.items, order_announcements);
  MatchSources *match = list_sources(areas, MATCH_PREFIX, (Announcements){own.items, own.count},
                                     areas->igp->default_match, false);
  RELEASE(own);
  return match;
}

void match_sources_free(MatchSources *match) {
  if (!match)
    return;
  RELEASE(match->sources);
  RELEASE(match->externals);
  RELEASE(match->fixed_announcers);
  free(match->first_source);
  free(match);
}
