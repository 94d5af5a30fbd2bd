// --where on the nodes and edges of a graph. A sheet has left out its rows before it comes to this.
#include "master/input/draft/assembly.h"

// Marks the items that fail the filter, and returns how many pass.
static size_t test_filter(const Draft *draft, const ColumnRule *rule, const DraftAttribute *attribute,
                          bool *fails) {
  uint8_t *passes = allocate_by_value(attribute, sizeof *passes);
  bool blank_passes = passes_filter(rule, "");
  size_t count = 0;
  for (uint32_t item = 0; item < item_count(draft, attribute->owner); item++) {
    DraftValue value = value_at(attribute, item);
    if (value != NO_VALUE && passes[value] == UINT8_MAX)
      passes[value] = passes_filter(rule, value_text(attribute, value));
    fails[item] |= !(value == NO_VALUE ? blank_passes : passes[value]);
    count += !fails[item];
  }
  free(passes);
  return count;
}

static void leave_out(Draft *draft, Owner owner, const bool *fails) {
  size_t count = 0;
  for (size_t item = 0; item < item_count(draft, owner); item++) {
    count += fails[item];
    if (fails[item] && owner == OWNER_NODE)
      draft->nodes.items[item].kind = NODE_LEFT_OUT;
    else if (fails[item])
      draft->edges.items[item].is_dropped = true;
  }
  record_omitted_rows(&draft->network->intake, draft->file, count,
                      owner == OWNER_NODE ? "of nodes not kept by --where" : "of edges not kept by --where");
}

// Nodes and edges may both have a `type`, with different values. `type=fibre` then says nothing of the nodes.
static bool apply_filter(Draft *draft, const ColumnRule *rule) {
  bool *fails[OWNER_GRAPH] = {0};
  size_t kept[OWNER_GRAPH] = {0};
  FOR_EACH (entry, draft->attributes) {
    Owner owner = (*entry)->owner;
    if (!(*entry)->ranks.of[ROLE_FILTER] || !filters_column(rule, (*entry)->original, (*entry)->name))
      continue;
    fails[owner] = fails[owner] ? fails[owner] : allocate_zeroed(item_count(draft, owner), sizeof(bool));
    kept[owner] = test_filter(draft, rule, *entry, fails[owner]);
  }
  bool is_met = kept[OWNER_NODE] || kept[OWNER_EDGE] || (!fails[OWNER_NODE] && !fails[OWNER_EDGE]);
  for (Owner owner = OWNER_NODE; owner <= OWNER_EDGE; owner++) {
    if (fails[owner] && (kept[owner] || rule->is_negated))
      leave_out(draft, owner, fails[owner]);
    free(fails[owner]);
  }
  return is_met || draft_refuse(draft, 0, "--where '%s' keeps no node or edge", rule->text);
}

bool apply_filters(Assembly *assembly) {
  Draft *draft = assembly->draft;
  if (draft->options->rules)
    FOR_EACH (rule, draft->options->rules->list)
      if (!apply_filter(draft, rule))
        return false;
  return true;
}
