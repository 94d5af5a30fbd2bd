#include "master/input/network/demands.h"

#include "master/input/network/network.h"
#include "master/input/sheets/quantity.h"

static bool add_demand(NetworkInput *network, const DraftDemand *demand, Error *error) {
  SwitchIndex source = find_switch(network, demand->source, error);
  SwitchIndex target = source == NO_SWITCH ? source : find_switch(network, demand->target, error);
  Quantity volume;
  if (target == NO_SWITCH ||
      !read_quantity(network->rationals, demand->volume, DIMENSION_RATE, &volume, error))
    return false;
  bool has_unit = volume.dimension != DIMENSION_NONE;
  if (network->demands.count && has_unit != network->demands_have_unit)
    return bad_input(error, "'%s' has %s unit, unlike the volumes before it", demand->volume,
                     has_unit ? "a" : "no");
  network->demands_have_unit = has_unit;
  PUSH(network->demands, (Demand){source, target, volume.value});
  return true;
}

static bool is_left_out(NetworkInput *network, const char *name) {
  return network->left_out.count && name_kind(network, name) == NAME_LEFT_OUT;
}

bool resolve_demands(Draft *draft) {
  NetworkInput *network = draft->network;
  size_t dropped = 0;
  network->has_warned_of_label = true; // the file means its own identifiers
  FOR_EACH (demand, draft->demands)
    if (is_left_out(network, demand->source) || is_left_out(network, demand->target)) {
      dropped++;
    } else if (!add_demand(network, demand, draft->error)) {
      error_prefix(draft->error, "the demand from '%s' to '%s': ", demand->source, demand->target);
      return draft_locate(draft, demand->line);
    }
  network->has_warned_of_label = false;
  if (dropped)
    draft_warn(draft, "--without also leaves out %zu %s of those nodes", dropped,
               dropped == 1 ? "demand" : "demands");
  return true;
}
