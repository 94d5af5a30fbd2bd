// Warnings of links that are valid, but may not be what the file's author meant.
#include "master/input/draft/assembly.h"

// The kinds of edge that a switch has with one neighbour.
enum {
  LEADS_OUT = 1,
  LISTED_FROM_HERE = 2, // two-way, and its ports do not tell it from another
  UNPORTED_OUT = 4,     // one-way, and lacks a port
  PORTED_FROM_HERE = 8, // two-way, with both ports, and no other edge has the same
};

typedef struct {
  size_t count;
  const DraftEdge *first;
} Finding;

typedef struct {
  Assembly *assembly;
  uint8_t *kinds; // by node, for the switch at hand
  size_t ported_count;
  Finding one_way, mirrored, mirrored_with_ports, unpaired, unported_level;
} Survey;

static void find(Finding *finding, const DraftEdge *edge) {
  finding->first = finding->count++ && finding->first < edge ? finding->first : edge;
}

static uint8_t kind_of_end(const EdgeEnd *end) {
  if (end->is_directed)
    return end->side ? 0 : LEADS_OUT | (end->lacks_port ? UNPORTED_OUT : 0);
  return LEADS_OUT | (end->side ? 0 : end->lacks_port ? LISTED_FROM_HERE : PORTED_FROM_HERE);
}

// Looks at an edge from its target, which has edges of these kinds with the source.
static void examine(Survey *survey, SwitchIndex at, const EdgeEnd *end, uint8_t kinds) {
  const Assembly *assembly = survey->assembly;
  const DraftEdge *edge = edge_at(assembly, end);
  if (!end->is_directed) {
    if (kinds & LISTED_FROM_HERE && end->lacks_port)
      find(&survey->mirrored, edge);
    if (kinds & PORTED_FROM_HERE && !end->lacks_port)
      find(&survey->mirrored_with_ports, edge);
    survey->ported_count += !end->lacks_port;
    return;
  }
  if (end->leads_to_host || twin_of(assembly, end->edge) != NO_HANDLE)
    return;
  if (!(kinds & LEADS_OUT))
    find(&survey->one_way, edge);
  if (kinds & UNPORTED_OUT && end->lacks_port)
    find(&survey->unpaired, edge);
  if (end->port == NO_PORT && assembly->topology->switches.items[at].level)
    find(&survey->unported_level, edge);
}

static void survey_switch(Survey *survey, SwitchIndex at) {
  const EdgeEnd *first = ends_of(survey->assembly, at);
  const EdgeEnd *last = ends_of(survey->assembly, at + 1);
  uint8_t *kinds = survey->kinds;
  for (const EdgeEnd *end = first; end < last; end++)
    kinds[end->neighbour] |= kind_of_end(end);
  for (const EdgeEnd *end = first; end < last; end++)
    if (end->side && (end->lacks_port || !end->is_directed || !kinds[end->neighbour]))
      examine(survey, at, end, kinds[end->neighbour]);
  for (const EdgeEnd *end = first; end < last; end++)
    kinds[end->neighbour] = 0;
}

static const char *end_name(const Draft *draft, Finding finding, int side) {
  return draft_id(draft, finding.first->ends[side]);
}

void warn_of_odd_links(Assembly *assembly) {
  Draft *draft = assembly->draft;
  Survey survey = {.assembly = assembly, .kinds = allocate_zeroed(draft->nodes.count, 1)};
  for (SwitchIndex at = 0; at < assembly->switch_nodes.count; at++)
    survey_switch(&survey, at);
  free(survey.kinds);
  bool is_as_filed = draft->options->edges == EDGES_AS_FILED;
  if (survey.one_way.count)
    draft_warn(draft, "%zu one-way %s no way back, such as the one from '%s' to '%s'%s", survey.one_way.count,
               survey.one_way.count == 1 ? "link has" : "links have", end_name(draft, survey.one_way, 0),
               end_name(draft, survey.one_way, 1),
               is_as_filed ? "; if each edge is a cable, give --edges two-way" : "");
  // A few such pairs are parallel cables. If most are, the two ends of each cable spell its ports
  // differently.
  if (survey.mirrored_with_ports.count > 2 && 2 * survey.mirrored_with_ports.count > survey.ported_count)
    survey.mirrored = survey.mirrored_with_ports;
  if (survey.mirrored.count && is_as_filed)
    draft_warn(draft,
               "the link between '%s' and '%s'%s is listed in both directions, and counts as two parallel "
               "links; give --edges merge if it is one cable, or --edges two-way if two",
               end_name(draft, survey.mirrored, 0), end_name(draft, survey.mirrored, 1),
               survey.mirrored.count > 2 ? ", among others," : "");
  if (survey.unported_level.count)
    draft_warn(draft, "one-way links without ports get a port each, so F10 cannot tell the way that a packet "
                      "came; give src_port and dst_port, or --edges merge");
  else if (survey.unpaired.count && is_as_filed &&
           (draft->options->extras & (WITH_RISKS | ONLY_TO_SHOW)) == WITH_RISKS)
    draft_warn(draft,
               "one-way links without ports, as between '%s' and '%s', fail one direction at a time; give "
               "--edges merge if each pair is one cable, or --edges one-way if not",
               end_name(draft, survey.unpaired, 0), end_name(draft, survey.unpaired, 1));
}
