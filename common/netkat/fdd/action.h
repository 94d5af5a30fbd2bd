// Actions: hash-consed sets of `field <- value`, in rising field order, or the drop action.
// The same handles stand for partial packets, in which a value may also be OTHER_VALUE.
#pragma once

#include "common/netkat/lang/fields.h"

typedef uint32_t Action;
enum { ACTION_DROP, ACTION_IDENTITY };

// Packed, because padding would enter the hash.
typedef struct __attribute__((packed, aligned(4))) {
  Field field;
  Value value;
} Binding;

typedef struct {
  const Binding *items; // valid as long as the table
  size_t count;
} Bindings;

// Summing flags out composes the same few actions again and again. A zeroed entry is never asked for.
enum { CACHED_COMPOSITIONS = 512 };
typedef struct {
  Action first, second, result;
  FieldSet kept;
} CachedComposition;

typedef struct {
  Fields *fields;
  Interner table;
  Handles marks; // by action, as far as it goes; for the exploration of loops
  VECTOR(Binding) scratch;
  CachedComposition cache[CACHED_COMPOSITIONS];
} Actions;

void actions_init(Actions *actions, Fields *fields);
void actions_release(Actions *actions);

// The fields must be distinct and rising.
Action action_make(Actions *actions, const Binding *bindings, size_t count);
Action action_of(Actions *actions, Field field, Value value);

// The drop action has none.
static inline Bindings action_bindings(const Actions *actions, Action action) {
  return (Bindings){interned_bytes(&actions->table, action),
                    interned_size(&actions->table, action) / sizeof(Binding)};
}

// UNKNOWN_VALUE if the field is not among them.
Value bound_value(Bindings bindings, Field field);

static inline Value action_value(const Actions *actions, Action action, Field field) {
  return bound_value(action_bindings(actions, action), field);
}

// By field, then by value; for qsort.
int compare_bindings(const void *a, const void *b);

FieldSet action_fields(const Actions *actions, Action action);

// `first`, then `second`.
Action action_then(Actions *actions, Action first, Action second);

// The same, but of `first` only the fields in `kept` remain.
Action action_then_keeping(Actions *actions, Action first, FieldSet kept, Action second);

Action action_keeping(Actions *actions, Action action, FieldSet kept);

// The action that turns a packet into this partial one: a field that holds OTHER_VALUE was never set.
Action action_from_packet(Actions *actions, Action packet);

// An order by content, so the same in every process. Drop comes first.
int action_compare(const Actions *actions, Action a, Action b);
