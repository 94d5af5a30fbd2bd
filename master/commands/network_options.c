#include "master/commands/network_options.h"

#include "common/base/suggestion.h"

#include <string.h>

static bool read_edge_rule(const char *text, EdgeRule *rule, Error *error) {
  static const char *const NAMES[] = {
      [EDGES_TWO_WAY] = "two-way", [EDGES_ONE_WAY] = "one-way", [EDGES_MERGE] = "merge"};
  *rule = EDGES_AS_FILED;
  Suggestion suggestion = {.wanted = text};
  for (EdgeRule known = EDGES_TWO_WAY; text && known <= EDGES_MERGE; known++) {
    *rule = strcmp(text, NAMES[known]) == 0 ? known : *rule;
    suggestion_offer(&suggestion, NAMES[known]);
  }
  return !text || *rule || unknown_name(error, "value of --edges", &suggestion);
}

static bool refuse_program(Session *session, const char *source) {
  const char *extension = strrchr(source, '.');
  return !extension || strcasecmp(extension, ".pnk") != 0 ||
         bad_input(&session->error,
                   "%s is a program, and `%s` takes a topology; `run`, `check` and `compare` take programs",
                   source, session->arguments.command->name);
}

Topology *read_network(Session *session, unsigned extras) {
  NetworkOptions options = {.cost = flag_value(session, FLAG_COST),
                            .length = flag_value(session, FLAG_LENGTH),
                            .fail_from = flag_value(session, FLAG_FAIL_FROM),
                            .ends = flag_value(session, FLAG_ENDS),
                            .columns = flag_value(session, FLAG_COLUMNS),
                            .hosts = flag_value(session, FLAG_HOSTS),
                            .without = flag_value(session, FLAG_WITHOUT),
                            .extras = extras};
  const char *source = session->arguments.operands[0];
  if (!refuse_program(session, source) ||
      !read_edge_rule(flag_value(session, FLAG_EDGES), &options.edges, &session->error))
    return NULL;
  Topology *topology = topology_read(source, &options, &session->error);
  session_has_read(session);
  return topology;
}

void print_network_warnings(Session *session, Topology *topology) {
  FOR_EACH (warning, topology->warnings) {
    session_warn(session, "%s", *warning);
    free(*warning);
  }
  topology->warnings.count = 0;
}

bool print_network(Session *session, FILE *out) {
  Topology *topology = read_network(session, WITH_RISKS | WITH_TRAFFIC);
  if (!topology)
    return false;
  print_network_warnings(session, topology);
  topology_write_dot(topology, flag_value(session, FLAG_COST), out);
  topology_free(topology);
  return true;
}
