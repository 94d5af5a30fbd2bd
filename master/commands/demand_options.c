#include "master/commands/demand_options.h"

#include "common/base/input.h"
#include "common/network/ingress.h"
#include "master/commands/risk_options.h"
#include "master/input/network/exit_book.h"
#include "master/input/routers/matches.h"

#include <string.h>
#include <unistd.h>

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

static bool read_volume(const Arguments *arguments, Rationals *table, Rational *volume, Units *units,
                        Error *error) {
  const char *text = arguments->flags[FLAG_VOLUME];
  Quantity given = {RATIONAL_ONE, DIMENSION_NONE};
  if (text && !read_quantity(table, text, DIMENSION_RATE, &given, error))
    return error_prefix(error, "--volume: ");
  Units own = given.dimension == DIMENSION_RATE ? UNITS_BIT_RATE : UNITS_NONE;
  if (*units != UNITS_UNKNOWN && *units != own)
    return bad_input(
        error, own == UNITS_NONE
                   ? "the capacities have a unit, so --demands all-to-all needs one too, as in --volume 10M"
                   : "--volume has a unit, and the capacities have none; give units to both or to neither");
  *units = own;
  *volume = arguments->flags[FLAG_BOTH_WAYS] ? rational_add(table, given.value, given.value) : given.value;
  return true;
}

static bool add_all_to_all(const Arguments *arguments, NetworkInput *network, Periods *periods, Units *units,
                           Error *error) {
  enum { MOST_ENDS = 1 << 15 };
  const Topology *topology = network->topology;
  Rational volume = RATIONAL_ONE;
  Handles ends = {0};
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (ingress_count(topology, (Traffic){0}, at))
      PUSH(ends, at);
  bool done = read_volume(arguments, network->rationals, &volume, units, error) &&
              (ends.count <= MOST_ENDS ||
               bad_input(error, "--demands all-to-all: %zu switches have an ingress, and the limit is %d",
                         ends.count, MOST_ENDS));
  if (done) {
    Demands demands = {0};
    RESERVE(demands, ends.count * ends.count);
    FOR_EACH (target, ends)
      FOR_EACH (source, ends)
        if (source != target)
          demands.items[demands.count++] = (Demand){*source, *target, volume};
    PUSH(*periods, {.demands = demands});
  }
  RELEASE(ends);
  return done;
}

static bool is_local(const Topology *topology, const Demand *demand) {
  return demand->source == demand->target ||
         (demand->target >= topology->switches.count &&
          list_has(switches_of_target(topology, &demand->target), demand->source));
}

static void drop_local_demands(const char *file, NetworkInput *network, Periods *periods) {
  size_t dropped = 0;
  const char *example = NULL;
  FOR_EACH (period, *periods) {
    size_t kept = 0;
    FOR_EACH (demand, period->demands) {
      if (!is_local(network->topology, demand))
        period->demands.items[kept++] = *demand;
      else if (!dropped++)
        example = network->topology->switches.items[demand->source].label;
    }
    period->demands.count = kept;
  }
  if (dropped)
    intake_warn(&network->intake,
                "%s: traffic from a switch to itself%s crosses no link, and is left out: %zu demand%s, the "
                "first at '%s'",
                file, network->topology->igp ? " or its own prefix" : "", dropped, dropped == 1 ? "" : "s",
                example);
}

// So that a report can still name each demand's own prefix.
static void keep_demands_as_customers(NetworkInput *network, const Periods *periods) {
  bool has_prefix = false;
  FOR_EACH (period, *periods)
    FOR_EACH (demand, period->demands)
      has_prefix |= prefix_of_target(network->topology, demand->target) != NO_PREFIX;
  for (size_t period = 0; has_prefix && period < periods->count; period++)
    FOR_EACH (demand, periods->items[period].demands)
      PUSH(network->customers, {*demand, .allowed = NO_RATIONAL, .within = NO_RATIONAL});
}

static uint32_t first_alike(const NetworkInput *network, uint32_t target) {
  return (is_external_target(network->topology, target) ? first_of_class : first_alike_target)(network,
                                                                                               target);
}

// Prefixes that are routed alike become one target, unless --to is to choose among them.
static void join_alike_prefixes(NetworkInput *network, Periods *periods, bool is_chosen_from) {
  if (network->customer_use == READS_SERVICE_LEVELS && !network->customers.count)
    keep_demands_as_customers(network, periods);
  FOR_EACH (row, network->customers) {
    row->prefix = prefix_of_target(network->topology, row->demand.target);
    row->demand.target = is_chosen_from ? row->demand.target : first_alike(network, row->demand.target);
  }
  for (size_t period = 0; !is_chosen_from && period < periods->count; period++)
    FOR_EACH (demand, periods->items[period].demands)
      demand->target = first_alike(network, demand->target);
}

static void finish_customers(NetworkInput *network, Rational scale, size_t period_count) {
  Rationals *table = network->rationals;
  size_t kept = 0;
  FOR_EACH (row, network->customers) {
    row->demand.volume =
        rational_multiply(table, row->demand.volume,
                          rational_multiply(table, scale, rational_fraction(table, 1, period_count)));
    if (!is_local(network->topology, &row->demand))
      network->customers.items[kept++] = *row;
  }
  network->customers.count = kept;
}

bool names_all_to_all(const char *path) { return strcmp(path, "all-to-all") == 0 && access(path, F_OK) != 0; }

bool read_demands(const Arguments *arguments, NetworkInput *network, Periods *periods, Units *units,
                  Error *error) {
  const char *path = arguments->flags[FLAG_DEMANDS];
  const char *file = path ? name_of_input(path) : network->source;
  bool is_all_to_all = path && names_all_to_all(path);
  Rational scale = RATIONAL_ONE;
  network->sends_both_ways = arguments->flags[FLAG_BOTH_WAYS];
  if (network->exits)
    network->exits->keeps_names = network->customer_use == READS_SERVICE_LEVELS || arguments->flags[FLAG_TO];
  if ((!is_all_to_all &&
       !refuse_flags(arguments, FLAG_BIT(FLAG_VOLUME),
                     "is for --demands all-to-all; --scale multiplies other demands", error)) ||
      !read_positive_flag(arguments, FLAG_SCALE, network->rationals, &scale, error) ||
      !(is_all_to_all ? add_all_to_all(arguments, network, periods, units, error)
        : path        ? read_demand_file(path, network, periods, units, error)
                      : read_own_demands(network, periods, units, error)))
    return false;
  drop_local_demands(file, network, periods);
  if (network->topology->igp || network->exits)
    join_alike_prefixes(network, periods, arguments->flags[FLAG_TO]);
  finish_customers(network, scale, periods->count);
  size_t count = 0;
  FOR_EACH (period, *periods) {
    demands_normalise(&period->demands, network->topology, network->rationals);
    if (scale != RATIONAL_ONE)
      FOR_EACH (demand, period->demands)
        demand->volume = rational_multiply(network->rationals, demand->volume, scale);
    count += period->demands.count;
  }
  return count || bad_input(error, "%s has no demand between two switches with a volume above 0", file);
}
