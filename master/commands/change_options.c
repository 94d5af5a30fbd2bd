#include "master/commands/change_options.h"

#include "master/input/network/candidates.h"
#include "master/input/network/exit_links.h"
#include "master/input/network/network.h"
#include "master/input/network/outages.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/network/settings.h"
#include "master/input/risks/group_lists.h"
#include "master/input/risks/group_sheet.h"

#include <string.h>

void add_change_options(const Session *session, NetworkOptions *options) {
  FOR_EACH (given, session->arguments.repeats) {
    if (given->flag == FLAG_SET || given->flag == FLAG_WITH)
      PUSH(options->settings, {given->value, given->flag == FLAG_WITH});
    if ((given->flag == FLAG_SET || given->flag == FLAG_DOWN) && strcasestr(given->value, "group "))
      options->extras |= WITH_GROUPS;
  }
}

// The name of the risk that a --down or a --set is about, or NULL for another flag. The caller frees it.
static char *subject_of(const FlagValue *given) {
  Assignment assignment = {0};
  if (given->flag == FLAG_SET)
    split_assignment(given->value, &assignment, &(Error){0}); // the network's reader has checked it
  return given->flag == FLAG_DOWN ? copy_string(given->value) : assignment.subject;
}

// Which groups there are depends on the names that are known, since an `srlg` may be a list.
static bool read_named_groups(Session *session) {
  NetworkInput *network = session->network;
  Interner names = {0};
  FOR_EACH (given, session->arguments.repeats) {
    char *subject = subject_of(given);
    const char *group = subject ? group_in(network, subject) : NULL;
    if (group)
      intern(&names, group, strlen(group));
    free(subject);
  }
  const char *path = flag_value(session, FLAG_GROUPS);
  bool done = !path || !interner_count(&names) ||
              read_group_file(path, flag_value(session, FLAG_FAIL_FROM), network, &network->group_fails,
                              &session->error);
  if (!path && interner_count(&names)) {
    split_group_lists(network, &names);
    while (network->group_fails.count < cabling_of(network->topology)->srlgs.count)
      PUSH(network->group_fails, NO_RATIONAL);
  }
  interner_release(&names);
  return done;
}

// `others` are what else could have been set, for the error.
static bool read_fail(NetworkInput *network, const Assignment *assignment, const char *others,
                      Rational *value, Error *error) {
  UnitName unit;
  for (Figure figure = FIGURE_FAIL; figure < FIGURE_MTBF; figure++)
    if (gives_figure(assignment->attribute, figure, NULL, &unit)) {
      Quantity fail = {0};
      bool done = read_figure(network->rationals, figure, assignment->attribute, &unit, assignment->value,
                              &fail, error);
      *value = fail.value;
      return done;
    }
  return bad_input(error, "'%s' cannot be set; %s fail or availability", assignment->attribute, others);
}

static bool set_group(NetworkInput *network, const Assignment *assignment, Error *error) {
  NamedRisk risk;
  return find_risk(network, assignment->subject, &risk, error) &&
         read_fail(network, assignment, "a group has", &network->group_fails.items[risk.subject], error);
}

static bool set_exit(NetworkInput *network, const Assignment *assignment, Error *error) {
  NamedRisk risk;
  if (!find_risk(network, assignment->subject, &risk, error))
    return false;
  ExitIndex exit = exit_of_link(network->topology->cabling, risk.subject);
  Quantity number = {RATIONAL_ZERO, DIMENSION_NONE};
  if (strcasecmp(assignment->attribute, "capacity") == 0)
    return read_quantity(network->rationals, assignment->value, DIMENSION_RATE, &number, error) &&
           set_exit_capacity(network, exit, number, error);
  bool done = read_fail(network, assignment, "an exit has capacity,", &number.value, error);
  set_exit_fail(network, exit, number.value);
  return done;
}

static bool apply_to_group_or_exit(NetworkInput *network, const char *text, Error *error) {
  Assignment assignment;
  bool done = split_assignment(text, &assignment, error) &&
              (!group_in(network, assignment.subject) || set_group(network, &assignment, error)) &&
              (!exit_in(network, assignment.subject) || set_exit(network, &assignment, error));
  free(assignment.subject);
  return done;
}

typedef VECTOR(Risk) Outages;

static bool add_outage(NetworkInput *network, const char *name, Outages *outages, Error *error) {
  const Topology *cabling = cabling_of(network->topology);
  NamedRisk named;
  if (!find_risk(network, name, &named, error))
    return false;
  PUSH(*outages, {named.kind, named.subject, RATIONAL_ONE});
  if (!named.is_one_way || reverse_of_link(cabling, named.subject) == NO_LINK)
    return true;
  char *cable = risk_name(cabling, &LAST(*outages));
  bad_input(error, "a cable is down in both directions; write '%s'", cable);
  free(cable);
  return false;
}

static bool add_drained(NetworkInput *network, const char *name, Handles *drained, Error *error) {
  NamedRisk named;
  if (!find_risk(network, name, &named, error)) {
    error_clear(error); // only switches are worth suggesting
    return find_switch(network, name, error) != NO_SWITCH;
  }
  PUSH(*drained, named.subject);
  return named.kind == RISK_SWITCH ||
         bad_input(error, "'%s' is no switch; --down takes it out of service", name);
}

bool apply_changes(Session *session) {
  NetworkInput *network = session->network;
  Error *error = &session->error;
  Outages outages = {0};
  Handles drained = {0};
  bool done = read_named_groups(session);
  FOR_EACH (given, session->arguments.repeats)
    if (done && ((given->flag == FLAG_DOWN && !add_outage(network, given->value, &outages, error)) ||
                 (given->flag == FLAG_DRAIN && !add_drained(network, given->value, &drained, error)) ||
                 (given->flag == FLAG_SET && !apply_to_group_or_exit(network, given->value, error))))
      done = error_prefix(error, "%s: ", FLAGS[given->flag].name);
  FOR_EACH (outage, outages)
    if (outage->kind == RISK_GROUP) {
      network->group_fails.items[outage->subject] = RATIONAL_ZERO;
      take_down_candidates(network, outage->subject);
    }
  if (done && outages.count)
    take_down(network, outages.items, outages.count);
  if (done && drained.count)
    drain_switches(network, view_list(drained));
  RELEASE(outages);
  RELEASE(drained);
  return done;
}
