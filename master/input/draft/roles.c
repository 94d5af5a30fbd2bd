#include "master/input/draft/roles.h"

#include "common/base/suggestion.h"
#include "master/input/draft/attributes.h"
#include "master/input/draft/service_titles.h"
#include "master/input/sheets/direction_titles.h"
#include "master/input/sheets/end_titles.h"

#include <ctype.h>
#include <string.h>

enum { ON_NODES = 1 << OWNER_NODE, ON_EDGES = 1 << OWNER_EDGE };

#define BUNDLE_TITLES                                                                                        \
  "lag|bundle|lag id|lag name|lag group|bundle id|bundle name|port channel|channel group|ether "             \
  "channel|bond|"                                                                                            \
  "aggregate|link aggregation|link aggregation group|parent lag|ae"

static const struct {
  const char *spellings;
  unsigned owners;
} FIXED[ROLE_COUNT] = {
    [ROLE_ABTYPE] = {"abtype", ON_EDGES},
    [ROLE_MIN_LINKS] =
        {"min_links|min link|minimum links|lag min links|lacp min links|min members|min active links",
         ON_EDGES},
    [ROLE_LABEL] = {"label", ON_NODES},
    [ROLE_NAME] = {"name", ON_NODES},
    [ROLE_LEVEL] = {"level", ON_NODES},
    [ROLE_OVERLOAD] = {"overload|overload bit|drained", ON_NODES},
    [ROLE_PSEUDONODE] = {"pseudonode", ON_NODES},
    [ROLE_TYPE] = {"type", ON_NODES | ON_EDGES},
    [ROLE_DIRECTION] = {"dir|direction", ON_EDGES},
    [ROLE_DIRECTED] = {"directed", ON_EDGES},
    [ROLE_ARROWHEAD] = {"arrowhead", ON_EDGES},
    [ROLE_BIDIRECTIONAL] = {"bidirectional|two-way", ON_EDGES},
    [ROLE_MULTIPLICITY] = {"count|multiplicity|quantity|qty|link count|num links|number of links", ON_EDGES},
    [ROLE_CABLE_ID] =
        {"circuit_id|cable_id|link_id|circuit|cid|circuit no|circuit number|circuit ref|circuit name|"
         "cable no|cable number|link no|link number|cable ref|link ref|cable|link|cable name|link name",
         ON_EDGES},
    [ROLE_BUNDLE] = {BUNDLE_TITLES, ON_EDGES},
};

static const char SPEED_TITLES[] = "bandwidth|bw|speed|link_speed_raw|link_capacity|cap";
static const char METRIC_TITLES[] = "metric|cost|weight|igp metric|igp cost|igp weight|ospf cost|ospf metric|"
                                    "ospf weight|isis metric|isis cost|link metric|link cost|link weight";

// An exact name comes first, since nodes carry many notes and `Type` beside `type` is no mistake.
static uint8_t rank_fixed(const char *name, const char *spellings) {
  unsigned position = spelling_of(name, spellings);
  Spelling own = first_spelling(spellings);
  bool is_exact = strlen(name) == own.length && strncmp(name, own.start, own.length) == 0;
  return (uint8_t)(position ? position + !is_exact : 0);
}

// So --cost can tell `w` from `W`, and `--cost length` finds "Length (km)".
static uint8_t rank_named(const char *name, const char *wanted) {
  UnitName unit;
  if (!wanted || strcmp(name, wanted) == 0)
    return wanted != NULL;
  if (!is_title_with_unit(name, wanted, strlen(wanted), &unit))
    return 0;
  return *unit.text ? 3 : 2;
}

// "SRLG 2" and `risk_groups`.
static bool is_srlg_title(const char *name) {
  size_t length = strlen(name);
  while (length && (isdigit((unsigned char)name[length - 1]) || strchr(" #()", name[length - 1])))
    length--;
  char *stem = format_string("%.*s", (int)length, name);
  bool is_srlg =
      spelling_of(stem, "srlg|srlgs|srlg(s|srlg id|srlg ids|srlg name|srlg names|srlg list|srlg group|srg|"
                        "srgs|risk group|risk groups|risk group id|risk group ids|shared risk group|"
                        "shared risk groups|shared risk link group|shared risk link groups");
  free(stem);
  return is_srlg;
}

// `--cost metric` and `--cost 'Metric A-Z'` both find "Metric A-Z", with "Metric Z-A" for the way back.
static void rank_directions(const char *name, const char *wanted, Role role, RoleRanks *ranks) {
  enum { AFTER_PLAIN_NAMES = 4 };
  if (!wanted)
    return;
  ranks->of[role] = rank_named(name, wanted);
  DirectedTitle title = split_direction(name);
  DirectedTitle flag = split_direction(wanted);
  uint8_t rank = title.direction && flag.direction != FOR_REVERSE ? rank_named(title.rest, flag.rest) : 0;
  if (rank && title.direction == FOR_REVERSE) {
    ranks->of[role + REVERSIBLE_ROLES] = rank;
    ranks->of[role] = 0; // "Capacity (Z-A)" has no unit
  } else if (rank && !ranks->of[role]) {
    ranks->of[role] = AFTER_PLAIN_NAMES + rank;
  }
  free(title.rest);
  free(flag.rest);
}

static bool is_in_any_direction(const char *name, const char *spellings) {
  DirectedTitle title = split_direction(name);
  UnitName unit;
  bool matches = title_matches(title.rest, spellings, &unit);
  free(title.rest);
  return matches;
}

const char *use_elsewhere(const char *name, Owner owner) {
  if (is_srlg_title(name))
    return "groups, for `availability` and `load`";
  if (owner != OWNER_EDGE)
    return NULL;
  if (is_in_any_direction(name, "capacity") || is_in_any_direction(name, SPEED_TITLES))
    return "a capacity, for `load`";
  bool is_length = is_distance_title(name) || is_in_any_direction(name, METRIC_TITLES) ||
                   is_in_any_direction(name, "km|length|distance|delay|latency|rtt");
  return is_length ? "a length, for --cost or --length" : NULL;
}

static const char LATITUDES[] = "latitude|lat";
static const char LONGITUDES[] = "longitude|lon|lng|long";

static void rank_places(const char *name, Owner owner, RoleRanks *ranks) {
  UnitName unit;
  if (owner == OWNER_NODE) {
    ranks->of[ROLE_LATITUDE] = title_matches(name, LATITUDES, &unit);
    ranks->of[ROLE_LONGITUDE] = title_matches(name, LONGITUDES, &unit);
    ranks->of[ROLE_POSITION] = spelling_of(name, "pos|coordinates") > 0;
    return;
  }
  for (int side = 0; side < 2; side++) {
    ranks->of[ROLE_LATITUDE + 2 * side] = noun_rank(name, side, LATITUDES) > 0;
    ranks->of[ROLE_LONGITUDE + 2 * side] = noun_rank(name, side, LONGITUDES) > 0;
  }
  if (is_distance_title(name))
    ranks->of[ROLE_DISTANCE] = *unit_of_lengths(name).text ? 1 : 2;
}

bool is_bundle_title(const char *name) { return spelling_of(name, BUNDLE_TITLES); }

static void rank_edge_roles(const char *name, const Draft *draft, RoleRanks *ranks) {
  enum { LAST_RESORT = 100 };
  const NetworkOptions *options = draft->options;
  bool has_traffic = options->extras & WITH_TRAFFIC;
  rank_directions(name, options->cost, ROLE_COST, ranks);
  rank_directions(name, options->length, ROLE_LENGTH, ranks);
  rank_directions(name, has_traffic ? "capacity" : NULL, ROLE_CAPACITY, ranks);
  ranks->of[ROLE_SPEED] = has_traffic && is_in_any_direction(name, SPEED_TITLES);
  ranks->of[ROLE_METRIC] =
      !options->cost && !(options->extras & ONLY_TO_SHOW) && is_in_any_direction(name, METRIC_TITLES);
  if (draft->has_bundle_column) // a bundle's own row may be known only by its name
    ranks->of[ROLE_NAME] = (uint8_t)spelling_of(name, "name|link name|label");
  ranks->of[ROLE_KIND] = is_kind_title(name);
  if (options->extras & AS_CANDIDATES) {
    UnitName unit;
    ranks->of[ROLE_NAME] = (uint8_t)spelling_of(name, "name|candidate|project|label");
    ranks->of[ROLE_PRICE] = title_matches(name, "price|capex", &unit);
    ranks->of[ROLE_ACTION] = (uint8_t)spelling_of(name, "action");
  }
  if (draft->is_sheet && spelling_of(name, "id"))
    ranks->of[ROLE_CABLE_ID] = LAST_RESORT;
  for (int side = 0; side < 2; side++) {
    ranks->of[ROLE_SOURCE_PORT + side] = (uint8_t)port_rank(name, side);
    ranks->of[ROLE_SOURCE_PORT_NAME + side] = names_port(name, side);
    ranks->of[ROLE_SOURCE_SLOT + side] = names_slot(name, side);
    ranks->of[ROLE_SOURCE_SITE + side] = names_site(name, side);
    if (noun_rank(name, side, BUNDLE_TITLES))
      ranks->of[ROLE_BUNDLE] = (uint8_t)(LAST_RESORT + side);
  }
}

RoleRanks rank_roles(const char *name, Owner owner, const Draft *draft) {
  const NetworkOptions *options = draft->options;
  RoleRanks ranks = {0};
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (FIXED[role].owners & 1U << owner)
      ranks.of[role] = rank_fixed(name, FIXED[role].spellings);
  UnitName unit;
  ranks.of[FIGURE_NAMED] = rank_named(name, options->fail_from);
  for (Figure figure = FIGURE_FAIL; figure < FIGURE_COUNT; figure++)
    ranks.of[figure] = gives_figure(name, figure, NULL, &unit);
  if (owner == OWNER_GRAPH)
    return ranks;
  ranks.of[ROLE_UNIT] = is_unit_title(name);
  ranks.of[ROLE_SRLG] = options->extras & (WITH_RISKS | WITH_GROUPS) && is_srlg_title(name);
  if (owner == OWNER_EDGE)
    rank_edge_roles(name, draft, &ranks);
  if (draft->wants_distances)
    rank_places(name, owner, &ranks);
  ranks.of[ROLE_STATUS] = !has_role_between(&ranks, 0, ROLE_SRLG) && is_status_title(name);
  ranks.of[ROLE_SUSPECT] = !has_role_between(&ranks, 0, ROLE_SPEED) && resembles_figure(name);
  return ranks;
}

bool has_role_between(const RoleRanks *ranks, Role first, Role last) {
  for (Role role = first; role <= last; role++)
    if (ranks->of[role])
      return true;
  return false;
}

ValueKind kind_of_values(const RoleRanks *ranks) {
  if (has_role_between(ranks, 0, ROLE_TARGET_PORT))
    return VALUE_NUMBER;
  if (ranks->of[ROLE_LABEL])
    return VALUE_LABEL;
  if (ranks->of[ROLE_NAME] || has_role_between(ranks, ROLE_CABLE_ID, ROLE_SPEED) || ranks->of[ROLE_SRLG])
    return VALUE_LIST;
  return has_role_between(ranks, 0, ROLE_SUSPECT) ? VALUE_TEXT : VALUE_IGNORED;
}

bool is_only_advisory(const RoleRanks *ranks) {
  return !has_role_between(ranks, 0, ROLE_FILTER) && has_role_between(ranks, ROLE_STATUS, ROLE_SUSPECT);
}

// Two candidates for a role that only gives a warning, or only sometimes counts, are no error. Several lists
// of groups are joined.
static bool must_be_unique(Owner owner, Role role) {
  if (owner == OWNER_EDGE)
    return role < ROLE_SRLG;
  return owner == OWNER_NODE && role <= ROLE_TYPE && role != ROLE_NAME && role != ROLE_SRLG;
}

static bool cast_role(Draft *draft, Owner owner, Role role, const DraftAttribute **chosen) {
  const DraftAttribute *rival = NULL;
  *chosen = NULL;
  FOR_EACH (entry, draft->attributes) {
    unsigned rank = (*entry)->owner == owner ? (*entry)->ranks.of[role] : 0;
    if (rank && (!*chosen || rank < (*chosen)->ranks.of[role]))
      *chosen = *entry, rival = NULL;
    else if (rank && rank == (*chosen)->ranks.of[role])
      rival = *entry;
  }
  return !rival || !must_be_unique(owner, role) ||
         draft_refuse(draft, 0, "the attributes '%s' and '%s' mean the same; --rename or --ignore one",
                      (*chosen)->original, rival->original);
}

static bool refuse_flag(Draft *draft, const char *flag, const char *wanted) {
  const Interner *names = &draft->attribute_names[OWNER_EDGE];
  Suggestion suggestion = {.wanted = wanted};
  for (uint32_t i = 0; i < interner_count(names); i++)
    if (interned_size(names, i))
      suggestion_offer(&suggestion, interned_bytes(names, i));
  char *hint = suggestion_hint(&suggestion);
  draft_refuse(draft, 0, "no link has the attribute '%s', which %s names%s", wanted, flag, hint);
  free(hint);
  return false;
}

// A bare `port`, as Cisco's "Port ID" beside "Local Intf", is that of whichever side has no other. It means
// nothing where neither has.
static void settle_bare_ports(const DraftAttribute **ports) {
  bool is_bare[2];
  for (int side = 0; side < 2; side++)
    is_bare[side] = ports[side] && ports[side]->ranks.of[ROLE_SOURCE_PORT + side] >= BARE_NOUN_RANK;
  if (is_bare[0] && is_bare[1])
    ports[0] = ports[1] = NULL;
}

bool cast_roles(Draft *draft, Cast cast) {
  if (draft->has_too_many_attributes)
    return draft_refuse(draft, 0, "too many attributes have names that mean the same; remove some");
  for (Owner owner = 0; owner < OWNER_COUNT; owner++)
    for (Role role = 0; role < ROLE_COUNT; role++)
      if (!cast_role(draft, owner, role, &cast[owner][role]))
        return false;
  const DraftAttribute **edge = cast[OWNER_EDGE];
  settle_bare_ports(edge + ROLE_SOURCE_PORT);
  // In NetBox, a "Bundle" is cables that are tied together, and no group of ports.
  if (edge[ROLE_BUNDLE] && strcmp(edge[ROLE_BUNDLE]->original, "Bundle") == 0 &&
      edge[ROLE_BUNDLE]->name == edge[ROLE_BUNDLE]->original &&
      interner_find(&draft->attribute_names[OWNER_EDGE], "Tenant Group", strlen("Tenant Group")) != NO_HANDLE)
    edge[ROLE_BUNDLE] = NULL;
  for (Role role = ROLE_COST; role <= ROLE_CAPACITY; role++)
    edge[role + REVERSIBLE_ROLES] = edge[role] ? edge[role + REVERSIBLE_ROLES] : NULL;
  const NetworkOptions *options = draft->options;
  if (options->fail_from && !edge[FIGURE_NAMED] && !cast[OWNER_NODE][FIGURE_NAMED])
    return refuse_flag(draft, "--fail-from", options->fail_from);
  for (Owner owner = 0; owner < OWNER_GRAPH; owner++)
    if (cast[owner][FIGURE_NAMED] && !check_named_figure(cast[owner][FIGURE_NAMED]->name, draft->error))
      return draft_locate(draft, 0);
  if (options->length && !edge[ROLE_LENGTH])
    return refuse_flag(draft, "--length", options->length);
  return !options->cost || edge[ROLE_COST] || refuse_flag(draft, "--cost", options->cost);
}
