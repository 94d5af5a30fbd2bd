#include "master/draft/attributes.h"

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
    free((*attribute)->small);
    free(*attribute);
  }
  RELEASE(draft->attributes);
  for (Owner owner = 0; owner < OWNER_COUNT; owner++)
    interner_release(&draft->attribute_names[owner]);
}

ValueKind attribute_kind(const DraftAttribute *attribute) { return attribute->kind; }

static void *allocate_unset(size_t count, size_t size) { return memset(allocate(count, size), 0xFF, count * size); }

// SMALL_NUMBERS for any other text.
static unsigned small_number(const char *text, size_t length) {
  if (length > 3 || (length > 1 && *text == '0'))
    return SMALL_NUMBERS;
  unsigned number = 0;
  for (size_t i = 0; i < length; i++) {
    if (text[i] < '0' || text[i] > '9')
      return SMALL_NUMBERS;
    number = 10 * number + (unsigned)(text[i] - '0');
  }
  return number;
}

static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

DraftValue draft_value(DraftAttribute *attribute, const char *text, size_t length) {
  for (; length && is_space(*text); length--)
    text++;
  while (length && is_space(text[length - 1]))
    length--;
  if (!length || !attribute->kind)
    return NO_VALUE;
  unsigned number = small_number(text, length);
  if (number == SMALL_NUMBERS)
    return intern(&attribute->texts, text, length);
  if (!attribute->small)
    attribute->small = allocate_unset(SMALL_NUMBERS, sizeof(DraftValue));
  if (attribute->small[number] == NO_VALUE)
    attribute->small[number] = intern(&attribute->texts, text, length);
  return attribute->small[number];
}

void draft_assign(DraftAttribute *attribute, uint32_t item, DraftValue value) {
  Handles *values = &attribute->values;
  if (item >= values->count) {
    if (value == NO_VALUE)
      return;
    RESERVE(*values, (size_t)item + 1);
    while (values->count <= item)
      values->items[values->count++] = NO_VALUE;
  }
  values->items[item] = value;
}

void draft_set(DraftAttribute *attribute, uint32_t item, const char *text, size_t length) {
  draft_assign(attribute, item, draft_value(attribute, text, length));
}

void *allocate_by_value(const DraftAttribute *attribute, size_t size) {
  return allocate_unset(attribute ? interner_count(&attribute->texts) : 0, size);
}

bool has_numbers(const DraftAttribute *attribute) {
  FOR_EACH (value, attribute->values) {
    const char *text = value_text(attribute, *value);
    if (isdigit((unsigned char)text[*text == '.']))
      return true;
  }
  return false;
}
