// A large set is an interned bit vector with no trailing zero words.
#include "common/netkat/lang/fields.h"

#include <string.h>

enum { MOST_WORDS = MOST_FIELDS / 64, CACHED_SETS = 1 << 10 };

typedef struct {
  FieldSet a, b, result;
  SetOperation operation;
} CachedSet;

typedef struct {
  FieldRange range;
  bool is_declared;
} Declaration;

struct Fields {
  Interner names, sets;
  VECTOR(Declaration) declarations; // by field; it may be shorter
  CachedSet cache[CACHED_SETS];
};

Fields *fields_new(void) {
  Fields *fields = allocate_zeroed(1, sizeof *fields);
  field_named(fields, "%arm", strlen("%arm"));
  field_named(fields, "%repeat", strlen("%repeat"));
  uint64_t all[MOST_WORDS];
  memset(all, 0xff, sizeof all);
  intern(&fields->sets, all, sizeof all);
  return fields;
}

void fields_free(Fields *fields) {
  if (!fields)
    return;
  interner_release(&fields->names);
  interner_release(&fields->sets);
  RELEASE(fields->declarations);
  free(fields);
}

uint32_t fields_count(const Fields *fields) { return interner_count(&fields->names); }

Field field_named(Fields *fields, const char *name, size_t length) {
  if (fields_count(fields) == MOST_FIELDS)
    return interner_find(&fields->names, name, length);
  return intern(&fields->names, name, length);
}

Field field_find(const Fields *fields, const char *name) {
  return interner_find(&fields->names, name, strlen(name));
}

const char *field_name(const Fields *fields, Field field) { return interned_bytes(&fields->names, field); }

void declare_range(Fields *fields, Field field, FieldRange range) {
  while (fields->declarations.count <= field)
    PUSH(fields->declarations, {0});
  fields->declarations.items[field] = (Declaration){range, true};
}

bool has_range(const Fields *fields, Field field) {
  return field < fields->declarations.count && fields->declarations.items[field].is_declared;
}

FieldRange field_range(const Fields *fields, Field field) {
  return has_range(fields, field) ? fields->declarations.items[field].range : (FieldRange){0, INT64_MAX};
}

double count_combinations(const Fields *fields, FieldSet set) {
  double product = 1;
  FOR_EACH_FIELD (field, fields, set)
    product *= range_size(field_range(fields, field));
  return product;
}

Field hidden_field(Fields *fields, const char *name) {
  char *hidden = format_string("%%%s", name);
  Field field = field_named(fields, hidden, strlen(hidden));
  free(hidden);
  return field;
}

static size_t word_count(const Fields *fields, FieldSet set) {
  return set & LARGE_SET ? interned_size(&fields->sets, set ^ LARGE_SET) / sizeof(uint64_t) : 1;
}

static uint64_t word_at(const Fields *fields, FieldSet set, size_t index) {
  if (index >= word_count(fields, set))
    return 0;
  return set & LARGE_SET ? ((const uint64_t *)interned_bytes(&fields->sets, set ^ LARGE_SET))[index] : set;
}

static FieldSet set_from_words(Fields *fields, const uint64_t *words, size_t count) {
  while (count && !words[count - 1])
    count--;
  if (count == 0 || (count == 1 && words[0] < LARGE_SET))
    return count ? (FieldSet)words[0] : NO_FIELDS;
  return LARGE_SET | intern(&fields->sets, words, count * sizeof *words);
}

static FieldSet combine_words(Fields *fields, SetOperation operation, FieldSet a, FieldSet b) {
  size_t count = word_count(fields, a);
  size_t other = word_count(fields, b);
  if ((operation == SET_UNION && other > count) || (operation == SET_INTERSECTION && other < count))
    count = other;
  uint64_t words[MOST_WORDS];
  for (size_t i = 0; i < count; i++) {
    uint64_t left = word_at(fields, a, i);
    uint64_t right = word_at(fields, b, i);
    words[i] = operation == SET_UNION ? left | right : left & (operation == SET_DIFFERENCE ? ~right : right);
  }
  return set_from_words(fields, words, count);
}

FieldSet large_set_combine(Fields *fields, SetOperation operation, FieldSet a, FieldSet b) {
  if (a == b)
    return operation == SET_DIFFERENCE ? NO_FIELDS : a;
  if (b == NO_FIELDS)
    return operation == SET_INTERSECTION ? NO_FIELDS : a;
  if (a == NO_FIELDS)
    return operation == SET_UNION ? b : NO_FIELDS;
  CachedSet *cached = &fields->cache[((a * 0x9e3779b1U + b * 0x85ebca6bU) >> 20 ^ operation) % CACHED_SETS];
  if (cached->a != a || cached->b != b || cached->operation != operation)
    *cached = (CachedSet){a, b, combine_words(fields, operation, a, b), operation};
  return cached->result;
}

FieldSet large_set_of(Fields *fields, Field field) {
  uint32_t *known = interned_note(&fields->names, field);
  if (*known == NO_HANDLE) {
    uint64_t words[MOST_WORDS] = {0};
    words[field / 64] = (uint64_t)1 << field % 64;
    *known = set_from_words(fields, words, field / 64 + 1);
  }
  return *known;
}

bool large_set_has(const Fields *fields, FieldSet set, Field field) {
  return word_at(fields, set, field / 64) >> field % 64 & 1;
}

Field set_next(const Fields *fields, FieldSet set, Field from) {
  for (size_t i = from / 64; i < word_count(fields, set); i++) {
    uint64_t word = word_at(fields, set, i) & (i == from / 64 ? UINT64_MAX << from % 64 : UINT64_MAX);
    if (word) {
      Field field = (Field)(i * 64) + (Field)__builtin_ctzll(word);
      return field < fields_count(fields) ? field : NO_FIELD;
    }
  }
  return NO_FIELD;
}

uint32_t set_size(const Fields *fields, FieldSet set) {
  uint32_t size = 0;
  for (size_t i = 0; i < word_count(fields, set); i++)
    size += (uint32_t)__builtin_popcountll(word_at(fields, set, i));
  return size;
}
