#include "master/commands/traffic_options.h"

#include "master/input/network/network.h"
#include "master/output/report/study_report.h"

#include <inttypes.h>
#include <string.h>

static bool names_a_switch(NetworkInput *network, const char *text) {
  NameKind kind = name_kind(network, text);
  return kind == NAME_SWITCH || kind == NAME_SHARED_LABEL;
}

static bool add_switch(Session *session, Flag flag, const char *name, Handles *switches) {
  NetworkInput *network = session->network;
  uint32_t target = NO_SWITCH;
  if (flag == FLAG_TO && names_prefix(network, name))
    find_prefix(network, name, &target, &session->error);
  else
    target = find_switch(network, name, &session->error);
  PUSH(*switches, target);
  return LAST(*switches) != NO_SWITCH || error_prefix(&session->error, "%s: ", FLAGS[flag].name);
}

// In the flag's order; --to may name prefixes too, so it gives targets. A name may itself hold a comma.
static bool read_switch_list(Session *session, Flag flag, Handles *switches) {
  const char *list = flag_value(session, flag);
  bool is_surely_a_list = *list == ' ' && strpbrk(list, ",\\");
  if (!is_surely_a_list && (!strpbrk(list, ",\\ \t") || names_a_switch(session->network, list)))
    return add_switch(session, flag, list, switches);
  Texts names = split_list(list);
  bool is_valid = true;
  FOR_EACH (name, names)
    is_valid = is_valid && add_switch(session, flag, *name, switches);
  texts_release(&names);
  return is_valid;
}

bool read_switch_set(Session *session, Flag flag, Handles *switches) {
  if (!flag_value(session, flag))
    return true;
  if (!read_switch_list(session, flag, switches))
    return false;
  sort_into_set(switches);
  return true;
}

// A demand enters at its source, whether or not that has a host.
static bool needs_hosts(Session *session) { return !flag_value(session, FLAG_DEMANDS); }

static bool has_ingress(Session *session, const Study *study, SwitchSet destination) {
  return !needs_hosts(session) ||
         total_ingress_count(study->topology,
                             (Traffic){destination, {study->sources.items, study->sources.count}, NO_PREFIX});
}

static bool require_ingress(Session *session, const Study *study, SwitchSet destination) {
  if (has_ingress(session, study, destination))
    return true;
  const Topology *topology = study->topology;
  const char *reason =
      topology->has_hosts ? "no switch has a host, apart from" : "it has no switch apart from";
  if (study->sources.count)
    reason = topology->has_hosts ? "--from names no switch that has a host, apart from" : "--from names only";
  else if (topology->switches.count == 1)
    reason = "its only switch is";
  char *labels = labels_of(topology, destination, NO_PREFIX);
  bad_input(&session->error, "%s has no ingress: %s the destination%s, '%s'", session->arguments.operands[0],
            reason, destination.count > 1 ? "s" : "", labels);
  free(labels);
  return false;
}

// `routes` just has no rows for such a prefix.
static bool require_other_router(Session *session, const Study *study, uint32_t prefix) {
  if (is_external_target(study->topology, prefix))
    return has_ingress(session, study, (SwitchSet){0}) ||
           bad_input(&session->error, "%s has no ingress: --from names no switch that has a host",
                     session->arguments.operands[0]);
  return strcmp(session->arguments.command->name, "routes") == 0 ||
         has_ingress(session, study, switches_of_target(study->topology, &prefix)) ||
         bad_input(&session->error, "%s has no ingress for %s: each router%s owns it",
                   session->arguments.operands[0],
                   prefix_text(prefix_target(study->topology, prefix)->prefix).text,
                   study->sources.count ? " of --from" : "");
}

static bool add_all_destinations(Session *session, Study *study) {
  const Topology *topology = study->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (has_ingress(session, study, only_switch(&at)))
      PUSH(study->destinations, at);
  if (!study->destinations.count)
    return require_ingress(session, study, only_switch(&topology->destination));
  if (study->destinations.count < topology->switches.count && !study->sources.count &&
      flag_value(session, FLAG_TO))
    session_warn(session,
                 "--to all leaves out the one switch that has hosts, since no packet would enter elsewhere");
  return true;
}

bool goes_to_all(Session *session) {
  const char *list = flag_value(session, FLAG_TO);
  return list && strcmp(list, "all") == 0 && !names_a_switch(session->network, list);
}

static bool read_destinations(Session *session, Study *study, DefaultDestination fallback) {
  const char *list = flag_value(session, FLAG_TO);
  study->is_anycast = flag_value(session, FLAG_TO_ANY);
  if (study->is_anycast && list)
    return bad_input(&session->error, "--to and --to-any exclude each other");
  if (study->is_anycast)
    return read_switch_set(session, FLAG_TO_ANY, &study->destinations) &&
           require_ingress(session, study, view_list(study->destinations));
  if (!list && session->network->exits && needs_hosts(session))
    session_note(session, "--exits has no effect here, since no --to names one of its destinations");
  if (list ? goes_to_all(session) : fallback == ALL_DESTINATIONS)
    return add_all_destinations(session, study);
  if (!list)
    PUSH(study->destinations, study->topology->destination);
  else if (!read_switch_list(session, FLAG_TO, &study->destinations))
    return false;
  FOR_EACH (target, study->destinations)
    if (!(prefix_of_target(study->topology, *target) ? require_other_router(session, study, *target)
                                                     : require_ingress(session, study, only_switch(target))))
      return false;
  return true;
}

static void warn_of_silent_sources(Session *session, const Study *study) {
  FOR_EACH (at, study->sources)
    if (!ingress_count(study->topology, (Traffic){0}, *at)) {
      session_warn(session, "--from: no packet enters at '%s', which has no host",
                   study->topology->switches.items[*at].label);
      return;
    }
}

bool read_traffic(Session *session, Study *study, DefaultDestination fallback) {
  if (!read_switch_set(session, FLAG_FROM, &study->sources) || !read_destinations(session, study, fallback))
    return false;
  if (needs_hosts(session))
    warn_of_silent_sources(session, study);
  return true;
}

void warn_of_unreachable(Session *session, const Topology *topology, uint64_t count, Traffic traffic,
                         const char *remark) {
  if (!count)
    return;
  char *text = destination_text(topology, traffic.to, traffic.prefix);
  session_warn(session, "%" PRIu64 " %s no path to %s%s", count, count == 1 ? "switch has" : "switches have",
               text, remark);
  free(text);
}
