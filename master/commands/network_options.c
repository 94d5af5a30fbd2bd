#include "master/commands/network_options.h"

#include "common/base/suggestion.h"
#include "master/commands/change_options.h"
#include "master/commands/exit_options.h"
#include "master/input/network/generators.h"
#include "master/input/network/survey.h"
#include "master/input/routers/wiring_draft.h"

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

static ListOption read_list(const Session *session, Flag flag, Texts (*split)(const char *)) {
  const char *text = flag_value(session, flag);
  Texts items = text ? split(text) : (Texts){0};
  return (ListOption){text, items.items, items.count};
}

static bool read_rules(Session *session) {
  bool done = true;
  FOR_EACH (given, session->arguments.repeats) {
    Texts titles = given->flag == FLAG_IGNORE ? split_list(given->value) : (Texts){0};
    FOR_EACH (title, titles)
      done = done && add_column_rule(&session->rules, RULE_IGNORE, *title, &session->error);
    texts_release(&titles);
    if (given->flag == FLAG_RENAME || given->flag == FLAG_WHERE)
      done = done && add_column_rule(&session->rules, given->flag == FLAG_RENAME ? RULE_RENAME : RULE_WHERE,
                                     given->value, &session->error);
  }
  return done;
}

static bool read_candidates_flag(Session *session, NetworkOptions *options) {
  static const char NEAREST[] = "nearest:";
  const char *text = flag_value(session, FLAG_CANDIDATES);
  options->has_default_capacity = flag_value(session, FLAG_CAPACITY);
  if (text && strncmp(text, NEAREST, strlen(NEAREST)) == 0)
    return read_count("--candidates nearest", text + strlen(NEAREST), 1, HIGHEST_DEGREE,
                      &options->nearest_count, &session->error);
  options->candidates = text;
  return true;
}

bool read_network_from(Session *session, const char *source, unsigned extras, bool is_changed) {
  if (!refuse_program(session, source) || (!session->rules.list.count && !read_rules(session)))
    return false;
  NetworkOptions options = {.cost = flag_value(session, FLAG_COST),
                            .length = flag_value(session, FLAG_LENGTH),
                            .fail_from = flag_value(session, FLAG_FAIL_FROM),
                            .cuts_per_1000km = flag_value(session, FLAG_CUTS_PER_1000KM),
                            .mttr = flag_value(session, FLAG_MTTR),
                            .rules = session->rules.list.count ? &session->rules : NULL,
                            .ledger = session->ledger,
                            .pipes = session->pipes,
                            .ends = read_list(session, FLAG_ENDS, split_list),
                            .columns = read_list(session, FLAG_COLUMNS, split_list),
                            .hosts = read_list(session, FLAG_HOSTS, split_patterns),
                            .without = read_list(session, FLAG_WITHOUT, split_patterns),
                            .extras = extras | (flag_value(session, FLAG_EXITS) ? WITH_EXITS : 0)};
  if (is_changed)
    add_change_options(session, &options);
  bool is_valid = read_edge_rule(flag_value(session, FLAG_EDGES), &options.edges, &session->error) &&
                  read_candidates_flag(session, &options);
  session->network = is_valid ? network_read(source, &options, &session->error) : NULL;
  const ListOption lists[] = {options.ends, options.columns, options.hosts, options.without};
  for (size_t i = 0; i < LENGTH(lists); i++)
    texts_release(&(Texts){lists[i].items, lists[i].count, lists[i].count});
  RELEASE(options.settings);
  if (!session->network)
    return false;
  // The other commands warn of the switches that have no path to their destination.
  if (extras & WITH_RISKS && (!names_generator(source) || flag_value(session, FLAG_WITHOUT)))
    warn_of_parts(session->network);
  if (session->arguments.command->flags & FLAG_BIT(FLAG_FAIL) && !flag_value(session, FLAG_FAIL))
    warn_of_missing_figures(session->network);
  if (!read_exits(session))
    return false;
  session_has_read(session);
  return !is_changed || apply_changes(session);
}

const Topology *read_network(Session *session, unsigned extras) {
  return session->network || read_network_from(session, session->arguments.operands[0], extras, true)
             ? session->network->topology
             : NULL;
}

void show_warnings(Session *session) {
  FOR_EACH (warning, session->network->warnings) {
    session_warn(session, "%s", *warning);
    free(*warning);
  }
  session->network->warnings.count = 0;
}

bool finish_input(Session *session) {
  show_warnings(session);
  return check_rules_were_used(&session->rules, &session->error) && session_is_unwarned(session);
}

bool print_network(Session *session, FILE *out) {
  const Topology *topology = read_network(session, WITH_RISKS | WITH_TRAFFIC | ONLY_TO_SHOW);
  if (!topology || !finish_input(session))
    return false;
  topology_write_dot(
      topology,
      (WrittenLengths){.cost = flag_or(session, FLAG_COST, topology->igp ? METRIC_ATTRIBUTE : NULL)}, out);
  if (topology->igp)
    session_note(session,
                 "DOT has no place for %s, so read back with --cost %s, it routes by plain shortest paths",
                 is_flat(topology->igp) ? "prefixes" : "prefixes and areas",
                 flag_or(session, FLAG_COST, METRIC_ATTRIBUTE));
  return true;
}

bool require_levels(Session *session, const char *who) {
  FOR_EACH (node, session->network->topology->switches)
    if (node->level == LEVEL_NONE)
      return bad_input(
          &session->error,
          "%s needs a `level` (edge, aggregation or core) on every switch, and '%s' in %s has none", who,
          node->label, session->network->source);
  return true;
}

bool read_failing(Session *session, bool *only_core_fails) {
  const char *failing = flag_or(session, FLAG_FAILING, "all");
  *only_core_fails = strcmp(failing, "core") == 0;
  if (*only_core_fails)
    return require_levels(session, "--failing core");
  return strcmp(failing, "all") == 0 ||
         bad_input(&session->error, "--failing: '%s' is neither all nor core", failing);
}
