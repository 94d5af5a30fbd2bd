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

static bool read_text(const char *path, Bytes *text, Error *error) {
  return read_input(path, text, error) && decode_text(name_of_input(path), text, error);
}

static bool read_groups(const Arguments *arguments, NetworkInput *network, Rational *fails, Error *error) {
  const char *path = arguments->flags[FLAG_GROUPS];
  if (!path)
    return !network->topology->srlgs.count ||
           refuse_group(network, 0,
                        "; give its probability in --groups FILE, with the columns `group` and `fail`",
                        error);
  Bytes text = {0};
  bool ok = read_text(path, &text, error) &&
            read_group_sheet(name_of_input(path), (const char *)text.items, arguments->flags[FLAG_FAIL_FROM],
                             network, fails, error);
  RELEASE(text);
  return ok;
}

bool read_risks(Session *session, Rational cable_fail, Risks *risks) {
  const Arguments *arguments = &session->arguments;
  NetworkInput *network = session->network;
  Error *error = &session->error;
  Rational *group_fail = allocate(network->topology->srlgs.count, sizeof *group_fail);
  RiskParameters parameters = {.cable_fail = cable_fail, .group_fail = group_fail};
  bool ok = read_probability_flag(arguments, FLAG_SWITCH_FAIL, network->rationals, &parameters.switch_fail,
                                  error) &&
            read_failing(session, &parameters.only_core_fails) &&
            read_groups(arguments, network, group_fail, error);
  if (ok)
    *risks = risks_of(network->topology, &parameters);
  free(group_fail);
  return ok;
}

static bool take_own_demands(const NetworkInput *network, Demands *demands, Units *units, Error *error) {
  if (!network->demands.count)
    return bad_input(error,
                     "%s has no demands of its own; give --demands FILE, with the columns `source`, `target` "
                     "and `volume`, or a matrix",
                     network->source);
  Units own = network->demands_have_unit ? UNITS_BIT_RATE : UNITS_NONE;
  if (*units != UNITS_UNKNOWN && *units != own)
    return bad_input(error, "%s: its demands have %s; give units to both or to neither", network->source,
                     own == UNITS_NONE ? "no units, and the capacities do"
                                       : "units, and the capacities do not");
  *units = own;
  APPEND(*demands, network->demands);
  return true;
}

static bool read_demand_file(const char *path, NetworkInput *network, Demands *demands, Units *units,
                             Error *error) {
  Bytes text = {0};
  bool ok = read_text(path, &text, error) &&
            read_demand_sheet(name_of_input(path), (const char *)text.items, network, demands, units, error);
  RELEASE(text);
  return ok;
}

static void drop_local_demands(const char *file, NetworkInput *network, Demands *demands) {
  size_t kept = 0;
  size_t dropped = 0;
  const char *example = NULL;
  FOR_EACH (demand, *demands) {
    if (demand->source != demand->target)
      demands->items[kept++] = *demand;
    else if (demand->volume != RATIONAL_ZERO && !dropped++)
      example = network->topology->switches.items[demand->source].label;
  }
  demands->count = kept;
  if (dropped)
    PUSH(network->warnings,
         format_string("%s: traffic from a switch to itself crosses no link, and is left out: %zu demand%s, "
                       "the first at '%s'",
                       file, dropped, dropped == 1 ? "" : "s", example));
}

static void add_reverse_demands(Demands *demands) {
  for (size_t i = 0, count = demands->count; i < count; i++)
    PUSH(*demands, (Demand){demands->items[i].target, demands->items[i].source, demands->items[i].volume});
}

bool read_demands(const Arguments *arguments, NetworkInput *network, Demands *demands, Units *units,
                  Error *error) {
  const char *path = arguments->flags[FLAG_DEMANDS];
  const char *file = path ? name_of_input(path) : network->source;
  Rational scale = RATIONAL_ONE;
  if (!read_positive_flag(arguments, FLAG_SCALE, network->rationals, &scale, error) ||
      !(path ? read_demand_file(path, network, demands, units, error)
             : take_own_demands(network, demands, units, error)))
    return false;
  drop_local_demands(file, network, demands);
  if (arguments->flags[FLAG_BOTH_WAYS])
    add_reverse_demands(demands);
  demands_normalise(demands, network->topology, network->rationals);
  FOR_EACH (demand, *demands)
    demand->volume = rational_multiply(network->rationals, demand->volume, scale);
  return demands->count ||
         bad_input(error, "%s has no demand between two switches with a volume above 0", file);
}
