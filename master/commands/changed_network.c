#include "master/commands/changed_network.h"

#include "common/base/output.h"
#include "common/routing/igp_routes.h"
#include "master/commands/exit_answers.h"
#include "master/input/formats/readers.h"
#include "master/input/routers/wiring_draft.h"
#include "master/output/drawing/drawing.h"
#include "master/output/export/link_list.h"

#include <string.h>

static bool names_link_list(const char *path) {
  const char *extension = strrchr(path, '.');
  return extension && strcasecmp(extension, ".csv") == 0;
}

// Whether the routes or the demands need more of a database than its links.
static bool needs_database(const Topology *topology, const Demands *demands) {
  bool needs = topology->igp && (!is_flat(topology->igp) || topology->bgp);
  FOR_EACH (demand, *demands)
    needs |= topology->igp &&
             (prefix_of_target(topology, demand->target) ||
              !protocol_toward(topology, scheme_named(DEFAULT_SCHEME)->protocol,
                               switches_of_target(topology, &demand->target), NO_PREFIX, ALL_NEXT_HOPS)
                   ->uses_any_path);
  return needs;
}

static bool check_format(Session *session, const char *path, const Demands *demands, bool may_write_sheet) {
  const Topology *topology = session->network->topology;
  Error *error = &session->error;
  bool is_list = names_link_list(path);
  if (strcmp(path, "-") == 0 ||
      (!is_list && reader_by_extension(path) && reader_by_extension(path) != read_dot))
    return bad_input(error, "--write %s: a network is saved to a file, as .dot or .csv", path);
  if (topology->igp && is_list && may_write_sheet)
    return true;
  if (needs_database(topology, demands))
    return bad_input(error, "--write %s: a network's file has no place for the areas and prefixes of %s%s",
                     path, session->network->source,
                     may_write_sheet ? "; a .csv saves the metrics as a sheet for --with" : "");
  const char *lack = is_list ? lack_of_link_list(topology) : NULL;
  return !lack || bad_input(error, "--write %s: a link list has no place for %s; write a .dot", path, lack);
}

bool check_changed_outputs(Session *session, const Demands *demands, bool may_write_sheet) {
  const char *picture = flag_value(session, FLAG_DRAW), *path = flag_value(session, FLAG_WRITE);
  return (!picture || drawing_is_possible(picture, &session->error)) &&
         (!path ||
          (check_format(session, path, demands, may_write_sheet) && can_write_output(path, &session->error)));
}

// A metric must not take the place of a length or a capacity that is read too.
static const char *name_of_cost(const Session *session, bool is_new) {
  const char *cost = flag_value(session, FLAG_COST), *length = flag_value(session, FLAG_LENGTH);
  bool is_shared = cost && (strcasecmp(cost, "capacity") == 0 || (length && strcasecmp(cost, length) == 0));
  return (is_new && (!cost || is_shared)) || (!cost && session->network->topology->igp) ? METRIC_ATTRIBUTE
                                                                                        : cost;
}

bool write_changed_network(Session *session, const Topology *changed, bool has_new_metrics, char **advice) {
  const char *path = flag_value(session, FLAG_WRITE);
  if (!path || cluster_was_terminated(session->cluster))
    return true;
  bool is_list = names_link_list(path), is_sheet = is_list && changed->igp && has_new_metrics;
  WrittenLengths lengths = {name_of_cost(session, has_new_metrics), flag_value(session, FLAG_LENGTH),
                            session->network->length_unit};
  if (lengths.length && lengths.cost && strcasecmp(lengths.length, lengths.cost) == 0)
    lengths.length = NULL;
  char *text;
  size_t size;
  FILE *out = open_memory_stream(&text, &size);
  if (is_list)
    topology_write_link_list(changed, lengths, is_sheet, out);
  else
    topology_write_dot(changed, lengths, out);
  close_memory_stream(out);
  bool done = write_output(path, text, size, &session->error);
  free(text);
  *advice = is_sheet ? format_string("%s has the metrics; give it to other commands as --with.", path)
            : lengths.cost
                ? format_string("%s has the changed network; read it with --cost %s.", path, lengths.cost)
                : format_string("%s has the changed network.", path);
  return done;
}

bool judge_changed_load(Session *session, LoadResult after) {
  check_settling_for_load(session, &after);
  unsettled_release(&after.unsettled);
  const char *picture = flag_value(session, FLAG_DRAW);
  session->is_refuted =
      flag_value(session, FLAG_CHECK) && (after.answer.overloaded_count || after.answer.losing_count);
  if (!picture || cluster_was_terminated(session->cluster))
    return true;
  cluster_set_phase(session->cluster, "drawing");
  return draw_load(&after, picture, &session->error);
}
