#include "master/input/draft/roles.h"

#include "common/base/suggestion.h"
#include "master/input/draft/attributes.h"
#include "master/input/draft/end_titles.h"

#include <string.h>

enum { ON_NODES = 1 << OWNER_NODE, ON_EDGES = 1 << OWNER_EDGE };

static const struct {
  const char *spellings;
  unsigned owners, extra;
} FIXED[ROLE_COUNT] = {
    [ROLE_ABTYPE] = {"abtype", ON_EDGES, 0},
    [ROLE_SRLG] = {"srlg|srlgs", ON_NODES | ON_EDGES, WITH_RISKS},
    [ROLE_LABEL] = {"label", ON_NODES, 0},
    [ROLE_NAME] = {"name", ON_NODES, 0},
    [ROLE_LEVEL] = {"level", ON_NODES, 0},
    [ROLE_TYPE] = {"type", ON_NODES | ON_EDGES, 0},
    [ROLE_DIRECTION] = {"dir|direction", ON_EDGES, 0},
    [ROLE_DIRECTED] = {"directed", ON_EDGES, 0},
    [ROLE_ARROWHEAD] = {"arrowhead", ON_EDGES, 0},
    [ROLE_STATUS] = {"status", ON_EDGES, 0},
    [ROLE_BIDIRECTIONAL] = {"bidirectional|two-way", ON_EDGES, 0},
    [ROLE_ENABLED] = {"enabled|active|in service", ON_EDGES, 0},
    [ROLE_MULTIPLICITY] = {"count|multiplicity|quantity|qty|link count|num links|number of links", ON_EDGES,
                           0},
    [ROLE_TERMINATION] = {"side_a_type|termination_a_type", ON_EDGES, 0},
    [ROLE_SPEED] = {"bandwidth|bw|speed|link_speed_raw|link_capacity|cap", ON_EDGES, WITH_TRAFFIC},
};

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

static void rank_edge_roles(const char *name, const NetworkOptions *options, RoleRanks *ranks) {
  UnitName unit;
  ranks->of[ROLE_COST] = rank_named(name, options->cost);
  ranks->of[ROLE_LENGTH] = rank_named(name, options->length);
  ranks->of[ROLE_CAPACITY] = options->extras & WITH_TRAFFIC ? rank_named(name, "capacity") : 0;
  if (options->extras & WITH_TRAFFIC && title_matches(name, FIXED[ROLE_SPEED].spellings, &unit))
    ranks->of[ROLE_SPEED] = 1;
  for (int side = 0; side < 2; side++) {
    ranks->of[ROLE_SOURCE_PORT + side] = (uint8_t)port_rank(name, side);
    ranks->of[ROLE_SOURCE_PORT_NAME + side] = names_port(name, side);
    ranks->of[ROLE_SOURCE_SLOT + side] = names_slot(name, side);
    ranks->of[ROLE_SOURCE_SITE + side] = names_site(name, side);
  }
}

RoleRanks rank_roles(const char *name, Owner owner, const NetworkOptions *options) {
  RoleRanks ranks = {0};
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (FIXED[role].owners & 1U << owner && (!FIXED[role].extra || FIXED[role].extra & options->extras))
      ranks.of[role] = rank_fixed(name, FIXED[role].spellings);
  UnitName unit;
  ranks.of[FIGURE_NAMED] = rank_named(name, options->fail_from);
  for (Figure figure = FIGURE_FAIL; figure < FIGURE_COUNT; figure++)
    ranks.of[figure] = gives_figure(name, figure, NULL, &unit);
  ranks.of[ROLE_UNIT] = owner != OWNER_GRAPH && is_unit_title(name);
  if (owner == OWNER_EDGE)
    rank_edge_roles(name, options, &ranks);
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
  return has_role_between(ranks, 0, ROLE_SUSPECT) ? VALUE_TEXT : VALUE_IGNORED;
}

bool is_only_suspect(const RoleRanks *ranks) { return ranks->of[ROLE_SUSPECT]; }

// Two candidates for a role that only gives a warning, or only sometimes counts, are no error.
static bool must_be_unique(Owner owner, Role role) {
  if (owner == OWNER_EDGE)
    return role <= ROLE_SRLG;
  return owner == OWNER_NODE && role != ROLE_NAME && role != ROLE_UNIT && role != ROLE_SUSPECT;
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
         draft_refuse(draft, 0, "the attributes '%s' and '%s' mean the same; rename one", (*chosen)->name,
                      rival->name);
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
