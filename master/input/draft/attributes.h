// An attribute is a column of values, by node or by edge. Equal texts are one value, so each is parsed once.
#pragma once

#include "master/input/draft/draft.h"
#include "master/input/draft/roles.h"

struct DraftAttribute {
  const char *name;     // as --rename leaves it; "" if --ignore names it
  const char *original; // as the file has it
  Owner owner;
  ValueKind kind;
  RoleRanks ranks;
  Interner texts; // a value is a handle here
  Handles values; // by item; empty if none has had one, and else of any length
  TextCache recent;
  char *sample;      // its first value, if its kind is or was VALUE_SAMPLED
  bool is_varied;    // it has had another
  bool is_warned_of; // as unread, so that it needs no other warning
};

void release_attributes(Draft *draft);

// The steps of the assembly see attributes as constants, except those that join values.
static inline DraftAttribute *to_edit(const DraftAttribute *attribute) { return (DraftAttribute *)attribute; }

// For ports that the file has in no attribute of their own. `name` is a constant.
DraftAttribute *add_port_attribute(Draft *draft, const char *name, int side);

// Its first value, or NULL.
const char *sample_of(const DraftAttribute *attribute);

// Adds a value to an item's list of them.
void append_to_list(const DraftAttribute *attribute, uint32_t item, const char *text);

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
