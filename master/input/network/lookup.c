// Finds switches by name. The first few names, those of flags, are found by a scan, which costs less than
// hashing every name; a sheet's many names are found in an index.
#include "master/input/network/network.h"

#include "common/base/suggestion.h"
#include "master/input/network/exit_book.h"
#include "master/input/sheets/entities.h"
#include "master/input/sheets/names.h"

#include <string.h>

// Indexing a name costs about as much as this many comparisons with it.
enum { MOST_SCANS = 8 };
// A longer table is one of prefixes.
enum { MOST_SUGGESTED_DESTINATIONS = 1000 };

static void note_identifier(NameUses *uses, NameKind kind, SwitchIndex at) {
  uses->identifies = at;
  uses->identifier_kind = (uint8_t)kind;
}

static void note_label(NameUses *uses, SwitchIndex at) {
  if (uses->label_count < LENGTH(uses->labels))
    uses->labels[uses->label_count++] = at;
}

// The name's entry in the index; or, in a scan for `wanted`, `found` if this is that name, and else NULL.
static NameUses *uses_of(NetworkInput *network, const char *name, size_t length, const char *wanted,
                         NameUses *found) {
  if (wanted)
    return strncmp(name, wanted, length) == 0 && !wanted[length] ? found : NULL;
  uint32_t handle = intern(&network->name_index, name, length);
  if (handle == network->name_uses.count)
    PUSH(network->name_uses, (NameUses){0});
  return &network->name_uses.items[handle];
}

// Indexes every name if `wanted` is NULL. Later kinds of identifier override earlier ones.
static void visit_names(NetworkInput *network, const char *wanted, NameUses *found) {
  NameUses *uses;
  FOR_EACH (name, network->left_out)
    if ((uses = uses_of(network, *name, strlen(*name), wanted, found)))
      uses->is_left_out = true;
  FOR_EACH (host, network->topology->hosts)
    if (*host && (uses = uses_of(network, *host, strlen(*host), wanted, found)))
      note_identifier(uses, NAME_HOST, NO_SWITCH);
  for (SwitchIndex at = 0; at < count_true_switches(network->topology); at++) {
    const Switch *node = &network->topology->switches.items[at];
    if ((uses = uses_of(network, node->id, strlen(node->id), wanted, found)))
      note_identifier(uses, NAME_SWITCH, at);
    size_t length = node->label == node->id ? 0 : strlen(node->label);
    if (length && (uses = uses_of(network, node->label, length, wanted, found)))
      note_label(uses, at);
    if (node->label_suffix &&
        (uses = uses_of(network, node->label, length - node->label_suffix, wanted, found)))
      note_label(uses, at);
  }
}

static NameUses look_up_as_spelt(NetworkInput *network, const char *name) {
  NameUses found = {0};
  if (network->lookup_count++ < MOST_SCANS) {
    visit_names(network, name, &found);
    return found;
  }
  if (!network->name_uses.count)
    visit_names(network, NULL, NULL);
  uint32_t handle = interner_find(&network->name_index, name, strlen(name));
  return handle == NO_HANDLE ? found : network->name_uses.items[handle];
}

void forget_names(NetworkInput *network) {
  interner_release(&network->name_index);
  network->name_uses.count = 0;
}

static NameKind kind_of(const NameUses *uses) {
  if (uses->identifier_kind)
    return uses->identifier_kind;
  if (uses->label_count)
    return uses->label_count == 1 ? NAME_SWITCH : NAME_SHARED_LABEL;
  return uses->is_left_out ? NAME_LEFT_OUT : NAME_UNKNOWN;
}

static NameUses look_up(NetworkInput *network, const char *name) {
  NameUses uses = look_up_as_spelt(network, name);
  if (kind_of(&uses) != NAME_UNKNOWN)
    return uses;
  char *tidy = copy_string(name);
  decode_html_entities(tidy);
  tidy_name(&tidy);
  uses = strcmp(tidy, name) == 0 ? uses : look_up_as_spelt(network, tidy);
  free(tidy);
  return uses;
}

NameKind name_kind(NetworkInput *network, const char *name) {
  NameUses uses = look_up(network, name);
  return kind_of(&uses);
}

const char *name_to_write(NetworkInput *network, SwitchIndex at) {
  const Switch *node = &network->topology->switches.items[at];
  NameUses uses = look_up_as_spelt(network, node->label);
  return !uses.identifier_kind && uses.label_count == 1 ? node->label : node->id;
}

static void refuse_unknown(NetworkInput *network, const char *name, Error *error) {
  if (find_external_entry(network, name) != NO_HANDLE) {
    bad_input(error,
              "'%s' is a destination of --exits, not a switch; only --to and a demand's target take one",
              name);
    return;
  }
  const Topology *cabling = cabling_of(network->topology);
  for (SwitchIndex lan = count_true_switches(cabling); lan < node_of_exit(cabling, 0); lan++)
    if (strcmp(cabling->switches.items[lan].label, name) == 0) {
      bad_input(error, "'%s' is a LAN, not a switch", name);
      return;
    }
  if (strchr(name, '/') && parse_prefix(name, strlen(name), &(Prefix){0})) {
    bad_input(error, "'%s' is a prefix, not a switch; %s", name,
              cabling->igp || cabling->bgp ? "only --to and a demand's target take one"
                                           : "only a router's database has prefixes");
    return;
  }
  Suggestion suggestion = {.wanted = name};
  FOR_EACH (node, network->topology->switches) {
    suggestion_offer(&suggestion, node->id);
    if (strcmp(node->label, node->id) != 0)
      suggestion_offer(&suggestion, node->label);
  }
  const Interner *external = network->exits ? &network->exits->table.destinations : &(Interner){0};
  for (uint32_t entry = 0; entry < interner_count(external) && entry < MOST_SUGGESTED_DESTINATIONS; entry++)
    suggestion_offer(&suggestion, interned_bytes(external, entry));
  unknown_name(error, "switch", &suggestion);
  if (network->has_filtered_rows)
    error_prefix(error, "in the rows that --where keeps: ");
}

bool names_prefix(NetworkInput *network, const char *name) {
  if ((network->topology->igp || network->exits) && parse_prefix(name, strlen(name), &(Prefix){0}))
    return name_kind(network, name) == NAME_UNKNOWN;
  return find_external_entry(network, name) != NO_HANDLE;
}

PrefixLookup find_prefix(NetworkInput *network, const char *name, uint32_t *target, Error *error) {
  uint32_t entry = find_external_entry(network, name);
  if (entry != NO_HANDLE) {
    *target = add_external_target(network, name, entry);
    return PREFIX_FOUND;
  }
  Prefix prefix;
  parse_prefix(name, strlen(name), &prefix);
  PrefixLookup found = network->topology->igp ? add_prefix_target(network, prefix, target) : PREFIX_UNKNOWN;
  if (found == PREFIX_UNKNOWN && network->exits)
    bad_input(error, "'%s' is no switch, and no prefix of --exits%s holds it", name,
              network->topology->igp ? " or of the database" : "");
  else if (found == PREFIX_UNKNOWN)
    bad_input(error, "'%s' is no switch, and no router of %s announces a prefix that holds it", name,
              network->source);
  else if (found == PREFIX_LEFT_OUT)
    bad_input(error, "all routers that own '%s' are left out", name);
  return found;
}

static SwitchIndex found_by_identifier(NetworkInput *network, const char *name, const NameUses *uses) {
  const Switch *switches = network->topology->switches.items;
  for (size_t i = 0; i < uses->label_count && !network->has_warned_of_label; i++)
    if (uses->labels[i] != uses->identifies && strcmp(switches[uses->identifies].label, name) != 0) {
      PUSH(
          network->warnings,
          format_string("'%s' is taken as the identifier of the switch '%s'; for the switch with that label, "
                        "give its identifier, '%s'",
                        name, switches[uses->identifies].label, switches[uses->labels[i]].id));
      network->has_warned_of_label = true;
    }
  return uses->identifies;
}

SwitchIndex find_switch(NetworkInput *network, const char *name, Error *error) {
  NameUses uses = look_up(network, name);
  switch (kind_of(&uses)) {
  case NAME_SWITCH: return uses.identifier_kind ? found_by_identifier(network, name, &uses) : uses.labels[0];
  case NAME_SHARED_LABEL:
    bad_input(error, "several switches have the label '%s'; name one by its identifier, such as '%s' or '%s'",
              name, network->topology->switches.items[uses.labels[0]].id,
              network->topology->switches.items[uses.labels[1]].id);
    break;
  case NAME_HOST: bad_input(error, "'%s' is a host, not a switch", name); break;
  case NAME_LEFT_OUT:
    bad_input(error, "'%s' is left out by --without%s", name,
              network->intake.rules && network->intake.rules->list.count ? " or --where" : "");
    break;
  case NAME_UNKNOWN: refuse_unknown(network, name, error); break;
  }
  return NO_SWITCH;
}
