#include "master/input/draft/attributes.h"

#include "master/input/sheets/harmless_titles.h"
#include "master/input/sheets/rate_titles.h"

#include <ctype.h>
#include <string.h>

// Each kept attribute may take four bytes for every edge. Real files stay far below these limits. An
// attribute beyond the last two is still named in a warning.
enum { MOST_ATTRIBUTES = 128, MOST_ADVISORY = 32, MOST_SAMPLED = 512 };

static uint32_t add_attribute(Draft *draft, DraftAttribute attribute) {
  PUSH(draft->attributes, copy_array(&attribute, 1, sizeof attribute));
  return (uint32_t)draft->attributes.count - 1;
}

static bool is_filtered(const Draft *draft, const char *original, const char *name) {
  if (draft->options->rules && !draft->is_sheet)
    FOR_EACH (rule, draft->options->rules->list)
      if (filters_column(rule, original, name))
        return true;
  return false;
}

// Only a warning, or `inspect`, would show a value of it.
static bool needs_sample(const Draft *draft, const DraftAttribute *attribute) {
  return attribute->owner != OWNER_GRAPH && (draft->options->ledger || attribute->ranks.of[ROLE_METRIC] ||
                                             (*attribute->name && !is_harmless_title(attribute->name) &&
                                              !use_elsewhere(attribute->name, attribute->owner)));
}

// Returns the index. The first attribute stands for all that are ignored.
static uint32_t admit(Draft *draft, Owner owner, const char *original) {
  if (!draft->attributes.count)
    add_attribute(draft, (DraftAttribute){.name = "", .original = "", .owner = OWNER_COUNT});
  const char *name = owner == OWNER_GRAPH ? title_by_rules(draft->options->rules, original)
                                          : adopt_title(draft->options->rules, original);
  DraftAttribute attribute = {.name = name ? name : "", .original = original, .owner = owner};
  if (name)
    attribute.ranks = rank_roles(name, owner, draft);
  if (is_only_advisory(&attribute.ranks) && draft->advisory_count++ >= MOST_ADVISORY)
    attribute.ranks = (RoleRanks){0};
  attribute.ranks.of[ROLE_FILTER] = owner != OWNER_GRAPH && is_filtered(draft, original, name);
  attribute.kind = kind_of_values(&attribute.ranks);
  if (!attribute.kind) {
    attribute.kind = VALUE_SAMPLED;
    bool is_sampled = draft->sampled_count < MOST_SAMPLED && needs_sample(draft, &attribute);
    draft->sampled_count += is_sampled;
    return is_sampled ? add_attribute(draft, attribute) : 0;
  }
  draft->has_too_many_attributes |= draft->attributes.count - draft->sampled_count > MOST_ATTRIBUTES;
  return draft->has_too_many_attributes ? 0 : add_attribute(draft, attribute);
}

DraftAttribute *add_port_attribute(Draft *draft, const char *name, int side) {
  DraftAttribute attribute = {.name = name, .original = name, .owner = OWNER_EDGE, .kind = VALUE_TEXT};
  attribute.ranks.of[ROLE_SOURCE_PORT + side] = 1;
  add_attribute(draft, attribute);
  return LAST(draft->attributes);
}

bool has_rate_per_length(const Draft *draft) {
  RateUnit unit;
  FOR_EACH (attribute, draft->attributes)
    if ((*attribute)->owner == OWNER_EDGE && is_rate_title((*attribute)->name, &unit) && unit.millimetres)
      return true;
  return false;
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
    free((*attribute)->sample);
    free(*attribute);
  }
  RELEASE(draft->attributes);
  interner_release(&draft->nested_names);
  for (Owner owner = 0; owner < OWNER_COUNT; owner++)
    interner_release(&draft->attribute_names[owner]);
}

ValueKind attribute_kind(const DraftAttribute *attribute) { return attribute->kind; }

static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

static DraftValue take_sample(DraftAttribute *attribute, const char *text, size_t length) {
  if (!attribute->sample)
    attribute->sample = format_string("%.*s", (int)length, text);
  attribute->is_varied = strncmp(attribute->sample, text, length) != 0 || attribute->sample[length];
  if (attribute->is_varied || !attribute->ranks.of[ROLE_METRIC])
    attribute->kind = VALUE_IGNORED;
  return NO_VALUE;
}

// Identifiers seldom repeat, and mostly count up, so their numbers find them faster than a hash does.
static uint64_t final_number(const char *text, size_t length) {
  enum { LARGEST_PLACE = 1000000 };
  uint64_t number = 0;
  for (uint64_t place = 1; length && isdigit((unsigned char)text[length - 1]) && place <= LARGEST_PLACE;
       place *= 10)
    number += place * (uint64_t)(text[--length] - '0');
  return number;
}

const char *sample_of(const DraftAttribute *attribute) {
  return attribute->values.count ? value_text(attribute, 0) : attribute->sample;
}

// Kept out of line, so that a hit in the cache saves no registers.
__attribute__((noinline)) static DraftValue intern_value(DraftAttribute *attribute, const char *text,
                                                         size_t length) {
  for (; length && is_space(*text); length--)
    text++;
  while (length && is_space(text[length - 1]))
    length--;
  if (!length || !attribute->kind)
    return NO_VALUE;
  if (attribute->kind == VALUE_SAMPLED)
    return take_sample(attribute, text, length);
  if (attribute->ranks.of[ROLE_CABLE_ID])
    return intern_anchored(&attribute->texts, final_number(text, length), text, length);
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

void append_to_list(const DraftAttribute *attribute, uint32_t item, const char *text) {
  const char *list = value_text(attribute, value_at(attribute, item));
  char *longer = format_string("%s%s%s", list, *list && *text ? ";" : "", text);
  draft_set(to_edit(attribute), item, longer, strlen(longer));
  free(longer);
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
