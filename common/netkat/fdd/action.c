#include "common/netkat/fdd/action.h"

#include <assert.h>

void actions_init(Actions *actions, Fields *fields) {
  *actions = (Actions){.fields = fields};
  // Drop is stored as one byte, which is too short to hold a binding.
  intern_anchored(&actions->table, 0, "", 1);
  intern_anchored(&actions->table, 0, "", 0);
}

void actions_release(Actions *actions) {
  interner_release(&actions->table);
  RELEASE(actions->marks);
  RELEASE(actions->scratch);
}

Action action_make(Actions *actions, const Binding *bindings, size_t count) {
  return count ? intern_anchored(&actions->table, bindings->value, bindings, count * sizeof *bindings)
               : ACTION_IDENTITY;
}

Action action_of(Actions *actions, Field field, Value value) {
  return action_make(actions, &(Binding){field, value}, 1);
}

Value bound_value(Bindings bindings, Field field) {
  size_t low = 0;
  BISECT(low, bindings.count, bindings.items[probe].field < field);
  if (low < bindings.count && bindings.items[low].field == field)
    return bindings.items[low].value;
  return UNKNOWN_VALUE;
}

int compare_bindings(const void *a, const void *b) {
  const Binding *left = a;
  const Binding *right = b;
  return left->field == right->field ? ORDER(left->value, right->value) : ORDER(left->field, right->field);
}

FieldSet action_fields(const Actions *actions, Action action) {
  Bindings bindings = action_bindings(actions, action);
  FieldSet fields = NO_FIELDS;
  FOR_EACH (binding, bindings)
    fields = set_union(actions->fields, fields, set_of(actions->fields, binding->field));
  return fields;
}

static Action compose(Actions *actions, Action first, FieldSet kept, Action second) {
  Bindings early = action_bindings(actions, first);
  Bindings late = action_bindings(actions, second);
  Binding *merged = RESERVE(actions->scratch, early.count + late.count);
  size_t count = 0;
  size_t next = 0;
  for (size_t i = 0; i < early.count; i++) {
    Field field = early.items[i].field;
    while (next < late.count && late.items[next].field < field)
      merged[count++] = late.items[next++];
    bool overwritten = next < late.count && late.items[next].field == field;
    if (!overwritten && (kept == ALL_FIELDS || set_has(actions->fields, kept, field)))
      merged[count++] = early.items[i];
  }
  if (count == next)
    return second;
  if (!late.count && count == early.count)
    return first;
  while (next < late.count)
    merged[count++] = late.items[next++];
  return action_make(actions, merged, count);
}

Action action_then_keeping(Actions *actions, Action first, FieldSet kept, Action second) {
  if (first == ACTION_DROP || second == ACTION_DROP)
    return ACTION_DROP;
  if (first == ACTION_IDENTITY || kept == NO_FIELDS)
    return second;
  CachedComposition *cached =
      &actions->cache[(first * 0x9e3779b1U + second * 0x85ebca6bU + kept * 0xc2b2ae35U) >> 16 &
                      (CACHED_COMPOSITIONS - 1)];
  if (cached->first != first || cached->second != second || cached->kept != kept)
    *cached = (CachedComposition){first, second, compose(actions, first, kept, second), kept};
  return cached->result;
}

Action action_then(Actions *actions, Action first, Action second) {
  return action_then_keeping(actions, first, ALL_FIELDS, second);
}

Action action_keeping(Actions *actions, Action action, FieldSet kept) {
  return action_then_keeping(actions, action, kept, ACTION_IDENTITY);
}

Action action_from_packet(Actions *actions, Action packet) {
  Bindings bindings = action_bindings(actions, packet);
  Binding *set = RESERVE(actions->scratch, bindings.count);
  size_t count = 0;
  for (size_t i = 0; i < bindings.count; i++)
    if (bindings.items[i].value != OTHER_VALUE)
      set[count++] = bindings.items[i];
  return count == bindings.count ? packet : action_make(actions, set, count);
}

int action_compare(const Actions *actions, Action a, Action b) {
  if (a == b || a == ACTION_DROP || b == ACTION_DROP)
    return ORDER(a, b);
  Bindings left = action_bindings(actions, a);
  Bindings right = action_bindings(actions, b);
  for (size_t i = 0; i < left.count && i < right.count; i++) {
    if (left.items[i].value != right.items[i].value || left.items[i].field != right.items[i].field)
      return compare_bindings(&left.items[i], &right.items[i]);
  }
  assert(left.count != right.count);
  return ORDER(left.count, right.count);
}
