// An attribute is a column of values, by node or by edge. Equal texts are one value, so each is parsed once.
#pragma once

#include "master/input/draft/draft.h"
#include "master/input/draft/roles.h"

struct DraftAttribute {
  const char *name;
  Owner owner;
  ValueKind kind;
  RoleRanks ranks;
  Interner texts; // a value is a handle here
  Handles values; // by item; empty if none has had one, and else of any length
  TextCache recent;
};

void release_attributes(Draft *draft);

// `attribute` may be NULL.
static inline DraftValue value_at(const DraftAttribute *attribute, uint32_t item) {
  return attribute && item < attribute->values.count ? attribute->values.items[item] : NO_VALUE;
}

// Without the spaces around it; "" for NO_VALUE.
static inline const char *value_text(const DraftAttribute *attribute, DraftValue value) {
  return value == NO_VALUE ? "" : interned_bytes(&attribute->texts, value);
}

// Room for what each value is parsed into, with every bit set. The caller frees it. `attribute` may be NULL.
void *allocate_by_value(const DraftAttribute *attribute, size_t size);

// Whether some value starts as a number does.
bool has_numbers(const DraftAttribute *attribute);
