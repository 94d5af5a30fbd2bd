#include "master/input/sheets/titles.h"

#include "master/input/sheets/quantity.h"

#include <ctype.h>
#include <string.h>

static bool is_joiner(char letter) {
  return letter == ' ' || letter == '_' || letter == '-' || letter == '.';
}

static const char *skip_joiners(const char *text) {
  while (is_joiner(*text))
    text++;
  return text;
}

const char *after_words(const char *title, const char *words, size_t length) {
  for (size_t i = 0; i < length; i++) {
    if (is_joiner(words[i]))
      continue;
    title = skip_joiners(title);
    if (tolower((unsigned char)*title) != tolower((unsigned char)words[i]))
      return NULL;
    title++;
  }
  return title;
}

Spelling first_spelling(const char *spellings) {
  return (Spelling){spellings, (size_t)(strchrnul(spellings, '|') - spellings)};
}

Spelling next_spelling(Spelling spelling) {
  return spelling.start[spelling.length] ? first_spelling(spelling.start + spelling.length + 1)
                                         : (Spelling){0};
}

unsigned spelling_of(const char *title, const char *spellings) {
  unsigned position = 1;
  for (Spelling word = first_spelling(spellings); word.start; word = next_spelling(word), position++) {
    const char *rest = after_words(title, word.start, word.length);
    if (rest && !*skip_joiners(rest))
      return position;
  }
  return 0;
}

bool contains_any(const char *title, const char *parts) {
  for (Spelling part = first_spelling(parts); part.start; part = next_spelling(part))
    for (const char *rest = title; *rest; rest++)
      if (tolower((unsigned char)*rest) == *part.start && strncasecmp(rest, part.start, part.length) == 0)
        return true;
  return false;
}

static bool is_known(const UnitName *unit) {
  return strcmp(unit->text, "%") == 0 || unit_named(unit->text, DIMENSION_NONE).dimension;
}

// Reads " (in km)", "_km" or "%".
static bool read_unit(const char *rest, UnitName *unit) {
  rest = skip_joiners(rest);
  bool is_bracketed = *rest == '(' || *rest == '[';
  rest = skip_joiners(rest + is_bracketed);
  if (strncasecmp(rest, "in", 2) == 0 && is_joiner(rest[2]))
    rest = skip_joiners(rest + 2);
  size_t length = strlen(rest);
  if (is_bracketed && (!length || !strchr(")]", rest[--length])))
    return false;
  while (length && is_joiner(rest[length - 1]))
    length--;
  if (length >= sizeof unit->text)
    return false;
  *unit = (UnitName){0};
  memcpy(unit->text, rest, length);
  if (spelling_of(unit->text, "percent|percentage|pct|perc"))
    *unit = (UnitName){"%"};
  return is_bracketed || !length || is_known(unit);
}

// "tiers" is not `tier` in seconds.
static bool is_word_boundary(const char *rest) {
  return !isalpha((unsigned char)*rest) || (isupper((unsigned char)*rest) && rest[1]);
}

bool is_title_with_unit(const char *title, const char *words, size_t length, UnitName *unit) {
  const char *rest = after_words(title, words, length);
  UnitName found;
  if (!rest || rest == title || !is_word_boundary(rest) || !read_unit(rest, &found))
    return false;
  *unit = found;
  return true;
}

bool title_matches(const char *title, const char *spellings, UnitName *unit) {
  for (Spelling word = first_spelling(spellings); word.start; word = next_spelling(word))
    if (is_title_with_unit(title, word.start, word.length, unit))
      return true;
  return false;
}

UnitName unit_of_title(const char *title) {
  size_t length = strlen(title);
  UnitName unit;
  for (const char *rest = title + (length > sizeof unit ? length - sizeof unit : 0); *rest; rest++)
    if (strchr(" _([%", *rest) && read_unit(rest, &unit) && is_known(&unit))
      return unit;
  return (UnitName){0};
}

bool is_unit_title(const char *title) {
  for (const char *rest = strcasestr(title, "unit"); rest; rest = strcasestr(rest + 1, "unit"))
    if (spelling_of(rest, UNIT_TITLES))
      return true;
  return false;
}

bool is_unit_title_of(const char *title, const char *other) {
  const char *rest = after_words(title, other, strlen(other));
  return rest && spelling_of(rest, UNIT_TITLES);
}

typedef enum { LETTER_SKIPPED, LETTER_OF_WORD, LETTER_OF_NUMBER, LETTER_ALONE } LetterClass;

static LetterClass class_of(const char *letter) {
  if (isdigit((unsigned char)*letter))
    return LETTER_OF_NUMBER;
  if (isalpha((unsigned char)*letter) || !isascii(*letter))
    return LETTER_OF_WORD;
  return !*letter || strchr(" _-.:,()[]?", *letter) ? LETTER_SKIPPED : LETTER_ALONE;
}

static bool continues_word(const char *next, LetterClass class) {
  if (class == LETTER_OF_NUMBER)
    return class_of(next + (*next == ',')) == class;
  return class == LETTER_OF_WORD && class_of(next) == class &&
         !(islower((unsigned char)next[-1]) && isupper((unsigned char)*next));
}

Words words_of(const char *title) {
  Words words = {0};
  while (*title) {
    const char *start = title;
    LetterClass class = class_of(title++);
    while (continues_word(title, class))
      title++;
    if (class != LETTER_SKIPPED && words.count == MOST_WORDS)
      return (Words){0};
    if (class != LETTER_SKIPPED)
      words.items[words.count++] = (Spelling){start, (size_t)(title - start)};
  }
  return words;
}

bool word_is(Spelling word, const char *spellings) {
  for (Spelling known = first_spelling(spellings); known.start; known = next_spelling(known))
    if (known.length == word.length && strncasecmp(known.start, word.start, word.length) == 0)
      return true;
  return false;
}

bool has_word(const Words *words, const char *spellings) {
  FOR_EACH (word, *words)
    if (word_is(*word, spellings))
      return true;
  return false;
}

UnitName unit_of_lengths(const char *title) {
  UnitName unit = unit_of_title(title);
  if (strlen(title) > 1 && strlen(title) < sizeof unit.text && unit_named(title, DIMENSION_NONE).dimension)
    snprintf(unit.text, sizeof unit.text, "%s", title);
  return *unit.text == '%' ? (UnitName){0} : unit;
}

bool is_distance_title(const char *title) {
  Words words = words_of(title);
  if (words.count > 1 &&
      word_is(words.items[0], "link|cable|fibre|fiber|route|span|path|circuit|duct|geo|total|optical"))
    title = words.items[1].start;
  UnitName unit = {0};
  if (!title_matches(title, "length|len|distance|dist", &unit))
    return strlen(title) > 1 && unit_named(title, DIMENSION_DISTANCE).dimension;
  return !*unit.text || unit_named(unit.text, DIMENSION_DISTANCE).dimension;
}
