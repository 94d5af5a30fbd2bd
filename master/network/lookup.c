#include "master/network/network.h"

#include "common/base/suggestion.h"
#include "master/network/names.h"

#include <string.h>

static bool is_host(const Topology *topology, const char *name) {
  FOR_EACH (host, topology->hosts)
    if (*host && strcmp(*host, name) == 0)
      return true;
  return false;
}

static void refuse_unknown(const Topology *topology, const char *name, Error *error) {
  Suggestion suggestion = {.wanted = name};
  FOR_EACH (node, topology->switches) {
    suggestion_offer(&suggestion, node->id);
    if (strcmp(node->label, node->id) != 0)
      suggestion_offer(&suggestion, node->label);
  }
  char *hint = suggestion_hint(&suggestion);
  bad_input(error, "unknown switch '%s'%s", name, hint);
  free(hint);
}

static SwitchIndex find_by_label(const Topology *topology, const char *label, Error *error) {
  SwitchIndex found = NO_SWITCH;
  for (SwitchIndex s = 0; s < topology->switches.count; s++) {
    if (strcmp(topology->switches.items[s].label, label) != 0)
      continue;
    if (found != NO_SWITCH) {
      bad_input(error,
                "several switches have the label '%s'; name one by its identifier, such as '%s' or '%s'",
                label, topology->switches.items[found].id, topology->switches.items[s].id);
      return NO_SWITCH;
    }
    found = s;
  }
  if (found == NO_SWITCH)
    refuse_unknown(topology, label, error);
  return found;
}

SwitchIndex topology_find_switch(const Topology *topology, const char *name, Error *error) {
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    if (strcmp(topology->switches.items[s].id, name) == 0)
      return s;
  if (is_host(topology, name)) {
    bad_input(error, "'%s' is a host, not a switch", name);
    return NO_SWITCH;
  }
  char *label = copy_string(name);
  tidy_name(&label);
  SwitchIndex found = find_by_label(topology, label, error);
  free(label);
  return found;
}
