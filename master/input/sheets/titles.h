// The titles of columns and the names of attributes, as people spell them. "Next Hop", "next-hop" and
// "nextHop" are all `next_hop`; "MTBF (days)" and "mtbf_days" are `mtbf` with the unit "days".
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Empty where there is none. "percent" and "pct" become "%".
typedef struct {
  char text[32];
} UnitName;

// What follows these words at the start of the title, or NULL if it starts otherwise.
const char *after_words(const char *title, const char *words, size_t length);

// Which of the spellings, separated by bars, the whole title is: from 1, or 0 for none.
unsigned spelling_of(const char *title, const char *spellings);

// Whether one of the parts, which are in lower case and separated by bars, is somewhere in the title.
bool contains_any(const char *title, const char *parts);

// Whether the title is these words, perhaps with a known unit after them, or anything in brackets.
bool is_title_with_unit(const char *title, const char *words, size_t length, UnitName *unit);

// The same for any of the spellings.
bool title_matches(const char *title, const char *spellings, UnitName *unit);

// The known unit that ends a title, as in "Distance (km)".
UnitName unit_of_title(const char *title);

// The titles of a column that holds another's units: "Unit", "mtbf_unit" or "Distance Units".
#define UNIT_TITLES "unit|units"
bool is_unit_title(const char *title);
bool is_unit_title_of(const char *title, const char *other);

// for (Spelling word = first_spelling("a|b"); word.start; word = next_spelling(word))
typedef struct {
  const char *start;
  size_t length;
} Spelling;

Spelling first_spelling(const char *spellings);
Spelling next_spelling(Spelling spelling);
