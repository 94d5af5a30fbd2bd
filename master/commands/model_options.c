#include "master/commands/model_options.h"
#include "master/network/network.h"

#include "common/base/numeral.h"
#include "common/base/suggestion.h"

#include <inttypes.h>
#include <string.h>

static const char *flag_or(const Session *session, Flag flag, const char *fallback) {
  return flag_value(session, flag) ? flag_value(session, flag) : fallback;
}

static bool ends_with(const char *text, const char *ending) {
  return strlen(text) >= strlen(ending) && strcasecmp(text + strlen(text) - strlen(ending), ending) == 0;
}

bool names_program_file(const char *path) { return ends_with(path, ".pnk"); }

Topology *read_topology(Session *session) {
  const char *source = session->arguments.operands[0];
  if (names_program_file(source)) {
    bad_input(&session->error,
              "%s is a program, and `%s` takes a topology; `run`, `check` and `compare` take programs",
              source, session->arguments.command->name);
    return NULL;
  }
  Topology *topology = topology_load(source, flag_value(session, FLAG_COST), &session->error);
  session_has_read(session);
  return topology;
}

void print_topology_warnings(Session *session, const Topology *topology) {
  FOR_EACH (warning, topology->warnings)
    session_warn(session, "%s", *warning);
}

static bool require_levels(Session *session, const Topology *topology, const char *who) {
  FOR_EACH (node, topology->switches)
    if (node->level == LEVEL_NONE)
      return bad_input(
          &session->error,
          "%s needs a `level` (edge, aggregation or core) on every switch, and '%s' in %s has none", who,
          node->label, session->arguments.operands[0]);
  return true;
}

const Scheme *read_scheme(Session *session, const Topology *topology, const char *name,
                          const char *const *extra_names) {
  const Scheme *scheme = scheme_named(name);
  if (scheme)
    return !scheme->needs_levels || require_levels(session, topology, name) ? scheme : NULL;
  Suggestion suggestion = {.wanted = name};
  for (scheme = SCHEMES; scheme->name; scheme++)
    suggestion_offer(&suggestion, scheme->name);
  for (; *extra_names; extra_names++)
    suggestion_offer(&suggestion, *extra_names);
  unknown_name(&session->error, "scheme", &suggestion);
  return NULL;
}

typedef bool ItemReader(Session *session, Study *study, const char *item);

static bool read_list(Session *session, Study *study, const char *list, ItemReader *read_item) {
  Items items = split_list(list);
  bool is_valid = true;
  FOR_EACH (item, items)
    is_valid = is_valid && read_item(session, study, *item);
  items_release(&items);
  return is_valid;
}

static bool add_scheme(Session *session, Study *study, const char *name) {
  const Scheme *scheme = read_scheme(session, study->topology, name, (const char *[]){NULL});
  if (scheme)
    PUSH(study->schemes, (uint32_t)(scheme - SCHEMES));
  return scheme;
}

static bool accept_destination(Session *session, Study *study, SwitchIndex destination) {
  const Topology *topology = study->topology;
  PUSH(study->destinations, destination);
  if (total_ingress_count(topology, (Traffic){.to = only_switch(&destination)}))
    return true;
  return bad_input(&session->error, "%s has no ingress: %s the destination, '%s'",
                   session->arguments.operands[0],
                   topology->switches.count == 1 ? "its only switch is" : "no switch has a host, apart from",
                   topology->switches.items[destination].label);
}

static bool add_destination(Session *session, Study *study, const char *name) {
  SwitchIndex destination = topology_find_switch(study->topology, name, &session->error);
  return destination == NO_SWITCH ? error_prefix(&session->error, "--to: ")
                                  : accept_destination(session, study, destination);
}

static bool add_all_destinations(Session *session, Study *study) {
  const Topology *topology = study->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (total_ingress_count(topology, (Traffic){.to = only_switch(&at)}))
      PUSH(study->destinations, at);
  if (!study->destinations.count)
    return accept_destination(session, study, topology->destination);
  if (study->destinations.count < topology->switches.count)
    session_warn(session,
                 "--to all leaves out the one switch that has hosts, since no packet would enter elsewhere");
  return true;
}

static bool is_name_of_switch(const Topology *topology, const char *name) {
  FOR_EACH (node, topology->switches)
    if (strcmp(node->id, name) == 0 || strcmp(node->label, name) == 0)
      return true;
  return false;
}

static bool read_destinations(Session *session, Study *study) {
  const char *list = flag_value(session, FLAG_TO);
  if (!list)
    return accept_destination(session, study, study->topology->destination);
  if (is_name_of_switch(study->topology, list))
    return add_destination(session, study, list);
  return strcmp(list, "all") == 0 ? add_all_destinations(session, study)
                                  : read_list(session, study, list, add_destination);
}

static bool add_fail(Session *session, Study *study, const char *text) {
  PUSH(study->fails, RATIONAL_ZERO);
  return read_probability(study->topology->rationals, text, strlen(text), &LAST(study->fails),
                          &session->error) ||
         error_prefix(&session->error, "--fail: ");
}

// `0,001` and `0,5%` are one number each; `0,1/4` and `0,0.5` are lists. `0,1` could be either, and is
// refused.
static bool has_decimal_comma(const char *list) {
  static const char digits[] = "0123456789";
  for (const char *item = list, *comma; (comma = strchr(item, ',')); item = comma + 1) {
    size_t after = strspn(comma + 1, digits);
    if (item + strspn(item, digits) == comma && after && strchr(",%", comma[1 + after]) &&
        strcmp(item, "1,0") != 0)
      return true;
  }
  return false;
}

static bool read_fails(Session *session, Study *study) {
  const char *list = flag_or(session, FLAG_FAIL, study->asks_resilience ? "1/2" : "0");
  if (has_decimal_comma(list))
    return bad_input(
        &session->error,
        "--fail: '%s' seems to have a decimal comma; write a point, as in 0.001. For a list, write 0.0 for 0",
        list);
  return read_list(session, study, list, add_fail);
}

static bool add_bound(Session *session, Study *study, const char *text) {
  PUSH(study->bounds, NO_BOUND);
  return strcmp(text, "inf") == 0 || read_count("--max-failures takes inf or a count", text, 0, HIGHEST_BOUND,
                                                &LAST(study->bounds), &session->error);
}

static bool read_failing(Session *session, Study *study) {
  const char *failing = flag_or(session, FLAG_FAILING, "all");
  study->only_core_fails = strcmp(failing, "core") == 0;
  if (study->only_core_fails)
    return require_levels(session, study->topology, "--failing core");
  return strcmp(failing, "all") == 0 ||
         bad_input(&session->error, "--failing: '%s' is neither all nor core", failing);
}

bool read_study(Session *session, Study *study) {
  study->precision = session->precision;
  study->topology = read_topology(session);
  bool is_valid = study->topology &&
                  read_list(session, study, flag_or(session, FLAG_SCHEME, "ecmp"), add_scheme) &&
                  read_fails(session, study) &&
                  read_list(session, study, flag_or(session, FLAG_MAX_FAILURES, "inf"), add_bound) &&
                  read_failing(session, study) && read_destinations(session, study);
  if (is_valid)
    print_topology_warnings(session, study->topology);
  return is_valid;
}

bool read_single_model(Session *session, Study *study, ModelParameters *parameters) {
  if (!read_study(session, study))
    return false;
  *parameters = study_parameters(study, 0);
  const Handles *lists[] = {[FLAG_SCHEME] = &study->schemes,
                            [FLAG_TO] = &study->destinations,
                            [FLAG_FAIL] = &study->fails,
                            [FLAG_MAX_FAILURES] = &study->bounds};
  for (Flag flag = 0; flag < LENGTH(lists); flag++)
    if (lists[flag]->count > 1)
      return bad_input(&session->error, "%s: `%s` takes one value, not the list '%s'", FLAGS[flag].name,
                       session->arguments.command->name, flag_value(session, flag));
  return true;
}

void warn_of_unreachable(Session *session, uint64_t count, const char *destination) {
  if (count)
    session_warn(session, "%" PRIu64 " %s no path to %s", count, count == 1 ? "switch has" : "switches have",
                 destination);
}
