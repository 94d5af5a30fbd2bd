#include "master/input/network/demands.h"

#include "master/input/network/network.h"
#include "master/input/sheets/quantity.h"

static bool add_demand(Topology *topology, const DraftDemand *demand, Error *error) {
  SwitchIndex source = topology_find_switch(topology, demand->source, error);
  SwitchIndex target = source == NO_SWITCH ? source : topology_find_switch(topology, demand->target, error);
  Quantity volume;
  if (target == NO_SWITCH ||
      !read_quantity(topology->rationals, demand->volume, DIMENSION_RATE, &volume, error))
    return false;
  bool has_unit = volume.dimension != DIMENSION_NONE;
  if (topology->demands.count && has_unit != topology->demands_have_unit)
    return bad_input(error, "'%s' has %s unit, unlike the volumes before it", demand->volume,
                     has_unit ? "a" : "no");
  topology->demands_have_unit = has_unit;
  PUSH(topology->demands, (ListedDemand){source, target, volume.value});
  return true;
}

static bool is_left_out(Topology *topology, const char *name) {
  return topology->left_out.count && topology_name_kind(topology, name) == NAME_LEFT_OUT;
}

bool resolve_demands(Draft *draft) {
  Topology *topology = draft->topology;
  size_t dropped = 0;
  topology->has_warned_of_label = true; // the file means its own identifiers
  FOR_EACH (demand, draft->demands)
    if (is_left_out(topology, demand->source) || is_left_out(topology, demand->target)) {
      dropped++;
    } else if (!add_demand(topology, demand, draft->error)) {
      error_prefix(draft->error, "the demand from '%s' to '%s': ", demand->source, demand->target);
      return draft_locate(draft, demand->line);
    }
  topology->has_warned_of_label = false;
  if (dropped)
    draft_warn(draft, "--without also leaves out %zu %s of those nodes", dropped,
               dropped == 1 ? "demand" : "demands");
  return true;
}
