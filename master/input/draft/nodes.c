// Sorts the nodes into switches, hosts and those that are left out, and gives the switches their names.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <fnmatch.h>
#include <string.h>

static const char *node_text(const Assembly *assembly, Role role, uint32_t node) {
  const DraftAttribute *attribute = assembly->cast[OWNER_NODE][role];
  return value_text(attribute, value_at(attribute, node));
}

static const char *keep(Assembly *assembly, const char *text) {
  return arena_copy_text(&assembly->topology->names, text, strlen(text));
}

static bool is_tidy(const char *text) {
  while (*text > ' ' && *text < 0x7F)
    text++;
  return !*text;
}

// NULL if nothing is left of it.
static const char *tidy_label(Assembly *assembly, const char *text, const char *id) {
  if (is_tidy(text)) {
    if (!*text)
      return NULL;
    return strcmp(text, id) == 0 ? id : keep(assembly, text);
  }
  char *tidied = copy_string(text);
  tidy_name(&tidied);
  const char *label = *tidied ? id : NULL;
  if (label && strcmp(tidied, id) != 0)
    label = keep(assembly, tidied);
  free(tidied);
  return label;
}

// It is the draft's own identifier wherever the two are equal.
static const char *label_of(Assembly *assembly, uint32_t node) {
  const char *id = draft_id(assembly->draft, node);
  const char *label = tidy_label(assembly, node_text(assembly, ROLE_LABEL, node), id);
  label = label ? label : tidy_label(assembly, node_text(assembly, ROLE_NAME, node), id);
  label = label ? label : tidy_label(assembly, id, id);
  return label ? label : id;
}

typedef struct {
  Assembly *assembly;
  const char **labels; // by node
  const char *flag;
  NodeKind kind; // what the flag makes of a node
} Marking;

// An identifier wins over a label, as it does for --to. Returns whether a node has that very name.
static bool mark_by_name(const Marking *marking, const char *name) {
  Draft *draft = marking->assembly->draft;
  uint32_t named = interner_find(&draft->ids, name, strlen(name));
  bool is_found = named != NO_HANDLE;
  if (is_found)
    draft->nodes.items[named].kind = marking->kind;
  for (uint32_t node = 0; node < draft->nodes.count; node++) {
    if (node == named || strcmp(marking->labels[node], name) != 0)
      continue;
    if (named != NO_HANDLE) {
      draft_warn(draft, "%s: '%s' is taken as an identifier; for the node with that label, give '%s'",
                 marking->flag, name, draft_id(draft, node));
      break;
    }
    draft->nodes.items[node].kind = marking->kind;
    is_found = true;
  }
  return is_found;
}

static bool mark_by_pattern(const Marking *marking, const char *pattern) {
  Draft *draft = marking->assembly->draft;
  bool is_found = false;
  for (uint32_t node = 0; node < draft->nodes.count; node++) {
    const char *id = draft_id(draft, node);
    const char *label = marking->labels[node];
    if (fnmatch(pattern, id, 0) != 0 && (label == id || fnmatch(pattern, label, 0) != 0))
      continue;
    DraftNode *entry = &draft->nodes.items[node];
    entry->kind = entry->kind == NODE_GROUP && marking->kind == NODE_HOST ? entry->kind : marking->kind;
    is_found = true;
  }
  return is_found;
}

// A run that went on would pass its checks with the cable still in place.
static bool refuse_risk(Draft *draft, const char *name) {
  bool is_risk = strstr(name, "--") || strstr(name, "->") ||
                 strncmp(name, "switch ", strlen("switch ")) == 0 ||
                 strncmp(name, "group ", strlen("group ")) == 0;
  return !is_risk ||
         draft_refuse(draft, 0,
                      "--without takes nodes, and none is called '%s'; to take a cable, a switch or a group "
                      "out of service, give --down '%s'",
                      name, name);
}

static bool mark(const Marking *marking, const ListOption *patterns) {
  if (!patterns->text || mark_by_name(marking, patterns->text))
    return true;
  Draft *draft = marking->assembly->draft;
  for (size_t i = 0; i < patterns->count; i++) {
    char *pattern = copy_string(patterns->items[i]);
    tidy_name(&pattern);
    if (!mark_by_name(marking, pattern) && !mark_by_pattern(marking, pattern) &&
        (marking->kind != NODE_LEFT_OUT || refuse_risk(draft, pattern)))
      draft_warn(draft, "%s: no node matches '%s'", marking->flag, pattern);
    free(pattern);
  }
  return !draft->error->message;
}

// Levels that are all foreign serve some other purpose; one among ours is a slip.
static bool read_levels(Assembly *assembly) {
  uint32_t odd = NO_HANDLE;
  bool has_ours = false;
  for (SwitchIndex s = 0; s < assembly->switch_nodes.count && assembly->cast[OWNER_NODE][ROLE_LEVEL]; s++) {
    const char *text = node_text(assembly, ROLE_LEVEL, assembly->switch_nodes.items[s]);
    Level level = LEVEL_CORE;
    while (level && strcasecmp(text, level_name(level)) != 0)
      level--;
    assembly->topology->switches.items[s].level = level;
    has_ours |= level != LEVEL_NONE;
    odd = !level && *text && odd == NO_HANDLE ? assembly->switch_nodes.items[s] : odd;
  }
  if (odd == NO_HANDLE)
    return true;
  Draft *draft = assembly->draft;
  char *flaw = format_string("the level '%s' of '%s' is not edge, aggregation or core",
                             node_text(assembly, ROLE_LEVEL, odd), draft_id(draft, odd));
  if (has_ours)
    draft_refuse(draft, 0, "%s", flaw);
  else
    draft_warn(draft, "levels are ignored: %s", flaw);
  free(flaw);
  return !has_ours;
}

void read_overloads(Assembly *assembly) {
  const DraftAttribute *attribute = assembly->cast[OWNER_NODE][ROLE_OVERLOAD];
  uint32_t odd = NO_HANDLE;
  for (SwitchIndex s = 0; attribute && s < count_true_switches(assembly->topology); s++) {
    uint32_t node = assembly->switch_nodes.items[s];
    const char *text = node_text(assembly, ROLE_OVERLOAD, node);
    if (spelling_of(text, SPELLINGS_OF_YES))
      PUSH(assembly->topology->drained, s);
    else if (!is_placeholder(text) && !spelling_of(text, SPELLINGS_OF_NO) && odd == NO_HANDLE)
      odd = node;
  }
  if (odd != NO_HANDLE)
    draft_warn(assembly->draft,
               "the %s of '%s' is '%.40s', which is neither true nor false; such a switch is not drained",
               attribute->original, draft_id(assembly->draft, odd), node_text(assembly, ROLE_OVERLOAD, odd));
}

static void add_suffix(Assembly *assembly, Switch *node) {
  char *label = format_string("%s (%s)", node->label, node->id);
  tidy_name(&label);
  node->label_suffix = (uint32_t)(strlen(label) - strlen(node->label));
  node->label = keep(assembly, label);
  free(label);
}

// Identifiers are distinct, so a label is shared only if it is not the switch's own identifier.
static void tell_labels_apart(Assembly *assembly) {
  Topology *topology = assembly->topology;
  const Draft *draft = assembly->draft;
  Interner labels = {0}; // each note is the first switch
  for (SwitchIndex s = 0; s < topology->switches.count; s++) {
    Switch *node = &topology->switches.items[s];
    if (node->label == node->id)
      continue;
    size_t length = strlen(node->label);
    uint32_t *first = interned_note(&labels, intern(&labels, node->label, length));
    uint32_t namesake = interner_find(&draft->ids, node->label, length);
    const Switch *other =
        namesake != NO_HANDLE && assembly->places[namesake] != NO_HANDLE && is_switch(assembly, namesake)
            ? &topology->switches.items[assembly->places[namesake]]
            : NULL;
    if (*first != NO_HANDLE && !topology->switches.items[*first].label_suffix)
      add_suffix(assembly, &topology->switches.items[*first]);
    if (*first != NO_HANDLE || (other && other->label == other->id))
      add_suffix(assembly, node);
    *first = *first == NO_HANDLE ? s : *first;
  }
  interner_release(&labels);
}

static void place_node(Assembly *assembly, uint32_t node, const char *label) {
  Topology *topology = assembly->topology;
  const char *id = keep(assembly, draft_id(assembly->draft, node));
  label = label == draft_id(assembly->draft, node) ? id : label;
  switch ((NodeKind)assembly->draft->nodes.items[node].kind) {
  case NODE_SWITCH:
    assembly->places[node] = (uint32_t)topology->switches.count;
    PUSH(topology->switches, (Switch){.id = id, .label = label});
    PUSH(assembly->switch_nodes, node);
    break;
  case NODE_HOST:
    assembly->places[node] = (uint32_t)topology->hosts.count;
    PUSH(topology->hosts, id);
    break;
  case NODE_LEFT_OUT:
    PUSH(assembly->network->left_out, id);
    PUSH(assembly->network->left_out, label);
    break;
  case NODE_GROUP: break;
  }
}

static bool is_pseudonode(const Assembly *assembly, uint32_t node) {
  const char *text = node_text(assembly, ROLE_PSEUDONODE, node);
  return *text && is_switch(assembly, node) && spelling_of(text, SPELLINGS_OF_YES);
}

bool place_nodes(Assembly *assembly) {
  Draft *draft = assembly->draft;
  const char **labels = allocate(draft->nodes.count, sizeof *labels);
  for (uint32_t node = 0; node < draft->nodes.count; node++) {
    labels[node] = label_of(assembly, node);
    if (is_switch(assembly, node) && strcasecmp(node_text(assembly, ROLE_TYPE, node), "host") == 0)
      draft->nodes.items[node].kind = NODE_HOST;
  }
  bool is_marked = mark(&(Marking){assembly, labels, "--hosts", NODE_HOST}, &draft->options->hosts) &&
                   mark(&(Marking){assembly, labels, "--without", NODE_LEFT_OUT}, &draft->options->without);
  assembly->places = fill_with_none(&(Handles){0}, draft->nodes.count);
  for (int places_lans = 0; places_lans <= (assembly->cast[OWNER_NODE][ROLE_PSEUDONODE] != NULL);
       places_lans++)
    FOR_EACH (node, draft->declared)
      if (is_pseudonode(assembly, *node) == places_lans) {
        place_node(assembly, *node, labels[*node]);
        assembly->topology->lan_count += places_lans;
      }
  free(labels);
  assembly->topology->has_hosts = assembly->topology->hosts.count > 0;
  tell_labels_apart(assembly);
  return is_marked && read_levels(assembly);
}
