// Which of the file's edges count, and which way each runs.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <string.h>

// What a file or its attributes have that deserves one warning, however often it occurs.
typedef struct {
  size_t count;
  uint32_t first; // edge
} Tally;

static void tally(Tally *occurrences, uint32_t edge) {
  occurrences->first = occurrences->count++ ? occurrences->first : edge;
}

static bool check_ends(Draft *draft, DraftEdge *edge) {
  const DraftNode *nodes = draft->nodes.items;
  const uint8_t kinds[] = {nodes[edge->ends[0]].kind, nodes[edge->ends[1]].kind};
  edge->is_dropped |= kinds[0] == NODE_LEFT_OUT || kinds[1] == NODE_LEFT_OUT;
  edge->has_host = kinds[0] == NODE_HOST || kinds[1] == NODE_HOST;
  for (int side = 0; side < 2 && !edge->is_dropped; side++) {
    uint32_t node = edge->ends[side];
    if (!nodes[node].is_declared)
      return draft_refuse(draft, edge->line, "a link names the node '%s', which is not declared",
                          draft_id(draft, node));
    if (nodes[node].kind == NODE_GROUP)
      return draft_refuse(draft, edge->line,
                          "a link ends at the group '%s', which is no switch; attach it to a node in the "
                          "group, or leave it out with --without",
                          draft_id(draft, node));
  }
  return true;
}

static bool drop_edges(Draft *draft) {
  Tally loops = {0};
  for (uint32_t i = 0; i < draft->edges.count; i++) {
    DraftEdge *edge = &draft->edges.items[i];
    if (!check_ends(draft, edge))
      return false;
    if (!edge->is_dropped && edge->ends[0] == edge->ends[1]) {
      edge->is_dropped = true;
      tally(&loops, i);
    }
  }
  record_omitted_rows(&draft->network->intake, draft->file, loops.count, "from a switch to itself");
  const char *node = loops.count ? draft_id(draft, draft->edges.items[loops.first].ends[0]) : NULL;
  if (loops.count == 1)
    draft_warn(draft, "the self-loop at '%s' is ignored", node);
  else if (loops.count)
    draft_warn(draft, "%zu self-loops are ignored, the first at '%s'", loops.count, node);
  return true;
}

// What the values of an attribute say about an edge. Any other value says nothing.
typedef enum { SAYS_NOTHING, SAYS_TWO_WAY, SAYS_ONE_WAY, SAYS_FORWARD, SAYS_BACK, SAYINGS } Saying;

static const struct {
  Role role;
  const char *spellings[SAYINGS];
} SIGNS[] = {
    {ROLE_ARROWHEAD, {[SAYS_TWO_WAY] = "none"}},
    {ROLE_TYPE, {[SAYS_TWO_WAY] = "undirected|mutual", [SAYS_ONE_WAY] = "directed"}},
    {ROLE_DIRECTED, {[SAYS_TWO_WAY] = SPELLINGS_OF_NO, [SAYS_ONE_WAY] = SPELLINGS_OF_YES}},
    {ROLE_BIDIRECTIONAL, {[SAYS_TWO_WAY] = SPELLINGS_OF_YES, [SAYS_ONE_WAY] = SPELLINGS_OF_NO}},
    {ROLE_DIRECTION,
     {[SAYS_TWO_WAY] = "both|none|two-way|bidirectional|undirected",
      [SAYS_ONE_WAY] = "one-way|unidirectional|directed",
      [SAYS_FORWARD] = "forward",
      [SAYS_BACK] = "back|backward|reverse"}},
};

static uint8_t saying_of(const char *text, const char *const spellings[SAYINGS]) {
  for (Saying saying = SAYS_TWO_WAY; saying < SAYINGS; saying++)
    if (spellings[saying] && spelling_of(text, spellings[saying]))
      return (uint8_t)saying;
  return SAYS_NOTHING;
}

static void warn_of_sign(Draft *draft, const DraftAttribute *attribute, Tally unheeded, const char *outcome) {
  if (!unheeded.count)
    return;
  const DraftEdge *edge = &draft->edges.items[unheeded.first];
  draft_warn(draft, "the link from '%s' to '%s'%s has the %s '%s', %s", draft_id(draft, edge->ends[0]),
             draft_id(draft, edge->ends[1]), unheeded.count > 1 ? ", among others," : "", attribute->name,
             value_text(attribute, value_at(attribute, unheeded.first)), outcome);
}

static void reverse(DraftEdge *edge) {
  uint32_t source = edge->ends[0];
  edge->ends[0] = edge->ends[1];
  edge->ends[1] = source;
  edge->is_reversed = true;
}

static void heed_sign(Draft *draft, const DraftAttribute *attribute, const char *const spellings[SAYINGS]) {
  uint8_t *sayings = allocate_by_value(attribute, sizeof *sayings);
  Tally arrows = {0};
  Tally unknown = {0};
  for (uint32_t i = 0; i < draft->edges.count; i++) {
    DraftEdge *edge = &draft->edges.items[i];
    DraftValue value = value_at(attribute, i);
    if (value == NO_VALUE || edge->is_dropped)
      continue;
    if (sayings[value] == UINT8_MAX)
      sayings[value] = saying_of(value_text(attribute, value), spellings);
    Saying saying = sayings[value];
    if (saying == SAYS_TWO_WAY || saying == SAYS_ONE_WAY)
      edge->is_directed = saying == SAYS_ONE_WAY;
    else if (!saying && !attribute->ranks.of[ROLE_TYPE] && !attribute->ranks.of[ROLE_ARROWHEAD])
      tally(&unknown, i);
    else if (saying == SAYS_BACK && edge->is_directed)
      reverse(edge);
    else if (saying && !edge->is_directed && !draft->options->edges)
      tally(&arrows, i);
  }
  warn_of_sign(draft, attribute, arrows, "but counts both ways in an undirected graph; see --edges");
  warn_of_sign(draft, attribute, unknown, "which is not understood; see --edges, --where and --ignore");
  free(sayings);
}

static void warn_of_bundles(Draft *draft, const DraftAttribute *counts) {
  Tally bundles = {0};
  for (uint32_t i = 0; counts && i < draft->edges.count; i++)
    if (!draft->edges.items[i].is_dropped && strtol(value_text(counts, value_at(counts, i)), NULL, 10) > 1)
      tally(&bundles, i);
  warn_of_sign(draft, counts, bundles, "but counts as one; list parallel links one by one");
}

static void warn_of_merges(Draft *draft) {
  if (!draft->merge_count)
    return;
  const DraftEdge *edge = &draft->edges.items[draft->first_merged_edge];
  draft_warn(
      draft,
      "`strict` merges %zu repeated %s, the first between '%s' and '%s' on line %zu; remove that word to "
      "keep parallel links",
      draft->merge_count, draft->merge_count == 1 ? "edge" : "edges", draft_id(draft, edge->ends[0]),
      draft_id(draft, edge->ends[1]), draft->first_merge_line);
}

bool select_edges(Assembly *assembly) {
  Draft *draft = assembly->draft;
  if (!drop_edges(draft))
    return false;
  if (!assembly->switch_nodes.count)
    return draft_refuse(draft, 0, "the network is empty: it has no switches");
  warn_of_merges(draft);
  warn_of_idle_items(assembly);
  warn_of_bundles(draft, assembly->cast[OWNER_EDGE][ROLE_MULTIPLICITY]);
  for (size_t i = 0; i < LENGTH(SIGNS); i++)
    if (assembly->cast[OWNER_EDGE][SIGNS[i].role])
      heed_sign(draft, assembly->cast[OWNER_EDGE][SIGNS[i].role], SIGNS[i].spellings);
  for (size_t i = 0; draft->options->edges && i < draft->edges.count; i++)
    draft->edges.items[i].is_directed = draft->options->edges == EDGES_ONE_WAY;
  return true;
}
