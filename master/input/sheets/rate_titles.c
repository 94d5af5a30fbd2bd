#include "master/input/sheets/rate_titles.h"

#include "master/input/sheets/quantity.h"
#include "master/input/sheets/titles.h"

#include <ctype.h>
#include <string.h>

// A FIT is one failure in 1e9 hours.
#define FIT_SECONDS ((uint64_t)1000000000 * SECONDS_PER_HOUR)

enum { LARGEST_MULTIPLE = 1000000000 };

// 0 if the word is no whole number, or too large a one.
static uint64_t number_of(Spelling word) {
  uint64_t number = 0;
  for (size_t i = 0; i < word.length && number <= LARGEST_MULTIPLE; i++)
    number = isdigit((unsigned char)word.start[i]) ? 10 * number + (uint64_t)(word.start[i] - '0') : number;
  return number <= LARGEST_MULTIPLE ? number : 0;
}

static bool set_once(uint64_t *part, uint64_t value) {
  bool is_first = !*part && value;
  *part = value;
  return is_first;
}

// "m" could be a metre, a minute or a month, so it is none.
static bool divide_by(RateUnit *rate, uint64_t multiple, Spelling word) {
  if (word_is(word, "annum|pa"))
    return set_once(&rate->seconds, multiple * SECONDS_PER_YEAR);
  UnitName name;
  snprintf(name.text, sizeof name.text, "%.*s", (int)word.length, word.start);
  Unit unit = word_is(word, "m") ? (Unit){0} : unit_named(name.text, DIMENSION_NONE);
  if (unit.dimension == DIMENSION_DISTANCE && 1000 * unit.numerator % unit.denominator == 0)
    return set_once(&rate->millimetres, multiple * (1000 * unit.numerator / unit.denominator));
  return unit.dimension == DIMENSION_TIME && unit.numerator % unit.denominator == 0 &&
         set_once(&rate->seconds, multiple * (unit.numerator / unit.denominator));
}

bool is_rate_title(const char *title, RateUnit *unit) {
  Words words = words_of(title);
  *unit = (RateUnit){0};
  bool counts = false;  // a word has said what is counted
  bool divides = false; // a word such as "per" has come, without which "cut (days)" would be a rate
  uint64_t multiple = 1;
  FOR_EACH (word, words) {
    bool fits = true;
    if (word_is(*word, "fit|fits")) {
      counts = divides = true;
      fits = unit->seconds == FIT_SECONDS || set_once(&unit->seconds, FIT_SECONDS);
    } else if (word_is(*word, "failure|failures|cut|cuts|fault|faults|outages|breaks|incidents")) {
      counts = true;
    } else if (word_is(*word, "annual|yearly|annually")) {
      fits = set_once(&unit->seconds, SECONDS_PER_YEAR);
    } else if (word_is(*word, "per|/|a|each|every")) {
      divides = true;
    } else if (isdigit((unsigned char)*word->start)) {
      multiple = number_of(*word);
    } else if (!word_is(*word,
                        "rate|count|frequency|number|of|and|link|cable|fibre|fiber|expected|average|avg")) {
      fits = counts && (divides || word_is(*word, "year|yr|pa|km")) && divide_by(unit, multiple, *word);
      multiple = 1;
    }
    if (!fits)
      return false;
  }
  return counts && unit->seconds && multiple == 1;
}
