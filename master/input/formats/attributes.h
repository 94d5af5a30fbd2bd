// What the readers share in handing attributes to the draft.
#pragma once

#include "master/input/draft/draft.h"

#include <string.h>

// Part of a file. It has no NUL.
typedef struct {
  const char *start;
  size_t length;
} Slice;

static inline bool slice_is(Slice slice, const char *word) {
  return slice.length == strlen(word) && memcmp(slice.start, word, slice.length) == 0;
}

static inline bool slice_is_in_any_case(Slice slice, const char *word) {
  return slice.length == strlen(word) && strncasecmp(slice.start, word, slice.length) == 0;
}

static inline Slice slice_of(const char *text) { return (Slice){text, strlen(text)}; }

// How many of its bytes a message should quote.
int slice_quoted_length(Slice slice);

// Adds the slice to the text, and a NUL outside the count. Returns the whole text.
char *append_slice(Bytes *text, Slice slice);

typedef struct {
  Slice name;
  DraftAttribute *attribute;
  ValueKind kind;
} NamedAttribute;

// A file repeats a few names millions of times, and comparing is cheaper than hashing. Zeroed, it is empty.
enum { CACHED_NAMES = 64 };
typedef struct {
  NamedAttribute entries[OWNER_COUNT][CACHED_NAMES];
} AttributeCache;

// The name's bytes must outlive the cache. The result holds until the next call.
static inline const NamedAttribute *find_attribute(AttributeCache *cache, Draft *draft, Owner owner,
                                                   Slice name) {
  size_t slot = name.length ? name.length + 5 * (size_t)(uint8_t)name.start[0] : 0;
  NamedAttribute *entry = &cache->entries[owner][slot % CACHED_NAMES];
  if (!entry->attribute || entry->name.length != name.length ||
      memcmp(entry->name.start, name.start, name.length) != 0) {
    DraftAttribute *attribute = draft_attribute(draft, owner, name.start, name.length);
    *entry = (NamedAttribute){name, attribute, attribute_kind(attribute)};
  }
  return entry;
}

// For what a format says with its syntax, and the draft knows as an attribute.
void set_named_attribute(Draft *draft, Owner owner, const char *name, uint32_t item, Slice value);

// A drawn edge leads towards its arrowhead, and both ways if it has none, or two.
void direct_by_arrows(Draft *draft, uint32_t edge, bool at_source, bool at_target);
