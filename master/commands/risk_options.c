#include "master/commands/risk_options.h"

#include "common/base/input.h"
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

static bool read_groups(const Arguments *arguments, NetworkInput *network, Handles *fails, Error *error) {
  const char *path = arguments->flags[FLAG_GROUPS];
  if (path)
    return read_group_file(path, arguments->flags[FLAG_FAIL_FROM], network, fails, error);
  return !cabling_of(network->topology)->srlgs.count ||
         refuse_group(network, 0,
                      "; give its probability in --groups FILE, with the columns `group` and `fail`", error);
}

bool read_risks(Session *session, Rational cable_fail, Risks *risks) {
  const Arguments *arguments = &session->arguments;
  NetworkInput *network = session->network;
  Error *error = &session->error;
  RiskParameters parameters = {.cable_fail = cable_fail};
  if (!read_probability_flag(arguments, FLAG_SWITCH_FAIL, network->rationals, &parameters.switch_fail,
                             error) ||
      !read_failing(session, &parameters.only_core_fails) ||
      (!network->group_fails.items && !read_groups(arguments, network, &network->group_fails, error)))
    return false;
  parameters.group_fail = network->group_fails.items;
  *risks = risks_of(network->topology, &parameters);
  return true;
}

static bool read_own_demands(NetworkInput *network, Periods *periods, Units *units, Error *error) {
  if (!network->demands.content.count)
    return bad_input(error,
                     "%s has no demands of its own; give --demands FILE, with the columns `source`, `target` "
                     "and `volume`, or a matrix",
                     network->source);
  SheetText text = text_of_sheet(&network->demands);
  bool has_warned = network->has_warned_of_label;
  network->has_warned_of_label = true; // the file means its own identifiers
  bool done = read_demand_sheet(&text, network, periods, units, error);
  network->has_warned_of_label = has_warned;
  return done;
}

static void drop_local_demands(const char *file, NetworkInput *network, Periods *periods) {
  size_t dropped = 0;
  const char *example = NULL;
  FOR_EACH (period, *periods) {
    size_t kept = 0;
    FOR_EACH (demand, period->demands) {
      if (demand->source != demand->target)
        period->demands.items[kept++] = *demand;
      else if (!dropped++)
        example = network->topology->switches.items[demand->source].label;
    }
    period->demands.count = kept;
  }
  if (dropped)
    intake_warn(&network->intake,
                "%s: traffic from a switch to itself crosses no link, and is left out: %zu demand%s, the "
                "first at '%s'",
                file, dropped, dropped == 1 ? "" : "s", example);
}

bool read_demands(const Arguments *arguments, NetworkInput *network, Periods *periods, Units *units,
                  Error *error) {
  const char *path = arguments->flags[FLAG_DEMANDS];
  const char *file = path ? name_of_input(path) : network->source;
  Rational scale = RATIONAL_ONE;
  network->sends_both_ways = arguments->flags[FLAG_BOTH_WAYS];
  if (!read_positive_flag(arguments, FLAG_SCALE, network->rationals, &scale, error) ||
      !(path ? read_demand_file(path, network, periods, units, error)
             : read_own_demands(network, periods, units, error)))
    return false;
  drop_local_demands(file, network, periods);
  size_t count = 0;
  FOR_EACH (period, *periods) {
    demands_normalise(&period->demands, network->topology, network->rationals);
    FOR_EACH (demand, period->demands)
      demand->volume = rational_multiply(network->rationals, demand->volume, scale);
    count += period->demands.count;
  }
  return count || bad_input(error, "%s has no demand between two switches with a volume above 0", file);
}
