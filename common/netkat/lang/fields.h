// Packet fields, and hash-consed sets of them.
#pragma once

#include "common/base/interner.h"

#include <stdbool.h>

typedef uint32_t Field;
typedef uint64_t Value;

// The paper's `*`: a value that no test matches. Programs mention only values below 2^63.
#define OTHER_VALUE UINT64_MAX
#define UNKNOWN_VALUE (UINT64_MAX - 1)

// The compiler's own fields come first in every table. No source text can name them.
enum { CHOSEN_ARM_FIELD, REPEAT_FIELD, FIRST_USER_FIELD };
enum { MOST_FIELDS = 1 << 14 };
#define NO_FIELD NO_HANDLE

// A set of the first 31 fields is its own bit mask; any other is a tagged handle.
typedef uint32_t FieldSet;
#define NO_FIELDS 0U
#define SMALL_SET_FIELDS 31
#define LARGE_SET (1U << SMALL_SET_FIELDS)
#define ALL_FIELDS LARGE_SET

typedef struct Fields Fields;

Fields *fields_new(void);
void fields_free(Fields *fields);
uint32_t fields_count(const Fields *fields);

// Fields are numbered in the order of their first mention. NO_FIELD if the table is full.
Field field_named(Fields *fields, const char *name, size_t length);
// NO_FIELD if there is none.
Field field_find(const Fields *fields, const char *name);
const char *field_name(const Fields *fields, Field field);

typedef struct {
  Value lowest, highest;
} FieldRange;

// A declared field always holds a value of its range. Any other has the range of all values.
void declare_range(Fields *fields, Field field, FieldRange range);
bool has_range(const Fields *fields, Field field);
FieldRange field_range(const Fields *fields, Field field);

static inline bool field_can_hold(const Fields *fields, Field field, Value value) {
  FieldRange range = field_range(fields, field);
  return value >= range.lowest && value <= range.highest;
}

static inline double range_size(FieldRange range) { return (double)(range.highest - range.lowest) + 1; }

// The product of the sizes of their ranges.
double count_combinations(const Fields *fields, FieldSet set);

// A field for the compiler's own use. No source can name it. NO_FIELD if the table is full.
Field hidden_field(Fields *fields, const char *name);

static inline bool is_hidden_name(const char *name) { return name[0] == '%'; }

typedef enum { SET_UNION, SET_INTERSECTION, SET_DIFFERENCE } SetOperation;
FieldSet large_set_combine(Fields *fields, SetOperation operation, FieldSet a, FieldSet b);
FieldSet large_set_of(Fields *fields, Field field);
bool large_set_has(const Fields *fields, FieldSet set, Field field);

// The first member that is not below `from`, or NO_FIELD.
Field set_next(const Fields *fields, FieldSet set, Field from);
uint32_t set_size(const Fields *fields, FieldSet set);

#define FOR_EACH_FIELD(field, fields, set)                                                                   \
  for (Field(field) = set_next(fields, set, 0); (field) != NO_FIELD;                                         \
       (field) = set_next(fields, set, (field) + 1))

static inline FieldSet set_of(Fields *fields, Field field) {
  return field < SMALL_SET_FIELDS ? 1U << field : large_set_of(fields, field);
}

static inline bool set_has(const Fields *fields, FieldSet set, Field field) {
  return set & LARGE_SET ? large_set_has(fields, set, field) : field < SMALL_SET_FIELDS && (set >> field & 1);
}

static inline FieldSet set_union(Fields *fields, FieldSet a, FieldSet b) {
  return (a | b) & LARGE_SET ? large_set_combine(fields, SET_UNION, a, b) : a | b;
}

static inline FieldSet set_intersection(Fields *fields, FieldSet a, FieldSet b) {
  if (a == ALL_FIELDS)
    return b;
  return (a | b) & LARGE_SET ? large_set_combine(fields, SET_INTERSECTION, a, b) : a & b;
}

static inline FieldSet set_difference(Fields *fields, FieldSet a, FieldSet b) {
  return (a | b) & LARGE_SET ? large_set_combine(fields, SET_DIFFERENCE, a, b) : a & ~b;
}

static inline bool sets_meet(Fields *fields, FieldSet a, FieldSet b) {
  return set_intersection(fields, a, b) != NO_FIELDS;
}
