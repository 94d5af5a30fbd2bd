#include "master/commands/risk_options.h"

#include "common/base/numeral.h"
#include "master/commands/network_options.h"
#include "master/input/risks/group_sheet.h"

#include <string.h>

bool read_probability_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                           Error *error) {
  const char *text = arguments->flags[flag];
  if (text && strchr(text, ','))
    return bad_input(error, "%s: `%s` takes one value, with a decimal point as in 0.001, not '%s'",
                     FLAGS[flag].name, arguments->command->name, text);
  return !text || read_probability(table, text, strlen(text), number, error) ||
         error_prefix(error, "%s: ", FLAGS[flag].name);
}

bool read_positive_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                        Error *error) {
  const char *text = arguments->flags[flag];
  if (!text)
    return true;
  if (!read_number(table, text, strlen(text), number, error))
    return error_prefix(error, "%s: ", FLAGS[flag].name);
  return *number != RATIONAL_ZERO || bad_input(error, "%s must be above 0", FLAGS[flag].name);
}

// Without --groups, only the changes can have given a group its probability.
static bool read_groups(const Arguments *arguments, NetworkInput *network, Error *error) {
  const char *path = arguments->flags[FLAG_GROUPS];
  Handles *fails = &network->group_fails;
  if (path)
    return fails->items || read_group_file(path, arguments->flags[FLAG_FAIL_FROM], network, fails, error);
  for (size_t group = 0; group < cabling_of(network->topology)->srlgs.count; group++)
    if (group >= fails->count || fails->items[group] == NO_RATIONAL)
      return refuse_group(network, group,
                          "; give its probability in --groups FILE, with the columns `group` and `fail`",
                          error);
  return true;
}

bool read_risk_parameters(Session *session, Rational cable_fail, RiskParameters *parameters) {
  const Arguments *arguments = &session->arguments;
  NetworkInput *network = session->network;
  Error *error = &session->error;
  *parameters = (RiskParameters){.cable_fail = cable_fail};
  bool done = read_probability_flag(arguments, FLAG_SWITCH_FAIL, network->rationals, &parameters->switch_fail,
                                    error) &&
              read_failing(session, &parameters->only_core_fails) && read_groups(arguments, network, error);
  parameters->group_fail = network->group_fails.items;
  return done;
}

bool read_risks(Session *session, Rational cable_fail, Risks *risks) {
  RiskParameters parameters;
  if (!read_risk_parameters(session, cable_fail, &parameters))
    return false;
  *risks = risks_of(session->network->topology, &parameters);
  return true;
}
