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

// "cutsPer1000km/yr" has the words cuts, Per, 1000, km, / and yr. They point into the title. A title with
// more than MOST_WORDS has none.
enum { MOST_WORDS = 12 };
typedef struct {
  Spelling items[MOST_WORDS];
  size_t count;
} Words;

Words words_of(const char *title);
bool word_is(Spelling word, const char *spellings);
bool has_word(const Words *words, const char *spellings);

// The unit of a column of lengths: "Length (km)" has the unit km, and so has "km".
UnitName unit_of_lengths(const char *title);

// Whether it is the title of a distance, as "km", "Fibre length (mi)" and "dist" are.
bool is_distance_title(const char *title);
