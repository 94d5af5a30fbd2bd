#include "master/input/draft/attributes.h"

#include <ctype.h>
#include <string.h>

// Each kept attribute may take four bytes for every edge. Real files stay far below both limits, and one
// suspect is enough for a warning.
enum { MOST_ATTRIBUTES = 64, MOST_SUSPECTS = 16 };

static DraftAttribute *add_attribute(Draft *draft, DraftAttribute attribute) {
  PUSH(draft->attributes, copy_array(&attribute, 1, sizeof attribute));
  return LAST(draft->attributes);
}

// Returns the index. The first attribute stands for all that are ignored.
static uint32_t admit(Draft *draft, Owner owner, const char *name) {
  if (!draft->attributes.count)
    add_attribute(draft, (DraftAttribute){.name = "", .owner = OWNER_COUNT});
  RoleRanks ranks = rank_roles(name, owner, draft->options);
  ValueKind kind = kind_of_values(&ranks);
  if (!kind || (is_only_suspect(&ranks) && draft->suspect_count++ >= MOST_SUSPECTS))
    return 0;
  if (draft->attributes.count > MOST_ATTRIBUTES) {
    draft->has_too_many_attributes = true;
    return 0;
  }
  add_attribute(draft, (DraftAttribute){.name = name, .owner = owner, .kind = kind, .ranks = ranks});
  return (uint32_t)draft->attributes.count - 1;
}

DraftAttribute *draft_attribute(Draft *draft, Owner owner, const char *name, size_t length) {
  Interner *names = &draft->attribute_names[owner];
  uint32_t handle = intern(names, name, length);
  uint32_t *index = interned_note(names, handle);
  if (*index == NO_HANDLE)
    *index = admit(draft, owner, interned_bytes(names, handle));
  return draft->attributes.items[*index];
}

void release_attributes(Draft *draft) {
  FOR_EACH (attribute, draft->attributes) {
    interner_release(&(*attribute)->texts);
    RELEASE((*attribute)->values);
    free((*attribute)->recent.slots);
    free(*attribute);
  }
  RELEASE(draft->attributes);
  interner_release(&draft->nested_names);
  for (Owner owner = 0; owner < OWNER_COUNT; owner++)
    interner_release(&draft->attribute_names[owner]);
}

ValueKind attribute_kind(const DraftAttribute *attribute) { return attribute->kind; }

static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

// Kept out of line, so that a hit in the cache saves no registers.
__attribute__((noinline)) static DraftValue intern_value(DraftAttribute *attribute, const char *text,
                                                         size_t length) {
  for (; length && is_space(*text); length--)
    text++;
  while (length && is_space(text[length - 1]))
    length--;
  if (!length || !attribute->kind)
    return NO_VALUE;
  return remember_text(&attribute->recent, text, length, intern(&attribute->texts, text, length));
}

DraftValue draft_value(DraftAttribute *attribute, const char *text, size_t length) {
  DraftValue value = recall_text(&attribute->recent, text, length);
  return value != NO_VALUE ? value : intern_value(attribute, text, length);
}

// Values come an item at a time, so the column is lengthened, and filled, in strides.
__attribute__((noinline)) static void append_value(Handles *values, uint32_t item, DraftValue value) {
  enum { STRIDE = 256 };
  size_t count = (size_t)item + STRIDE;
  memset(RESERVE(*values, count) + values->count, 0xFF, (count - values->count) * sizeof *values->items);
  values->count = count;
  values->items[item] = value;
}

void draft_assign(DraftAttribute *attribute, uint32_t item, DraftValue value) {
  if (item < attribute->values.count)
    attribute->values.items[item] = value;
  else if (value != NO_VALUE)
    append_value(&attribute->values, item, value);
}

void draft_set(DraftAttribute *attribute, uint32_t item, const char *text, size_t length) {
  draft_assign(attribute, item, draft_value(attribute, text, length));
}

void *allocate_by_value(const DraftAttribute *attribute, size_t size) {
  size_t count = attribute ? interner_count(&attribute->texts) : 0;
  return memset(allocate(count, size), 0xFF, count * size);
}

// As in `availability="24/7"`.
static bool is_opening_hours(const char *text) {
  return strncmp(text, "24", 2) == 0 && text[2] && strchr("/xX", text[2]) && text[3] && strlen(text + 3) == 1;
}

bool has_numbers(const DraftAttribute *attribute) {
  FOR_EACH (value, attribute->values) {
    const char *text = value_text(attribute, *value);
    if (isdigit((unsigned char)text[*text == '.']) && !is_opening_hours(text))
      return true;
  }
  return false;
}
