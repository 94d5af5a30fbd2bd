#include "master/input/sheets/direction_titles.h"

#include "common/base/vector.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/titles.h"

#include <ctype.h>
#include <string.h>

// Spaces and hyphens are optional, so "az" stands for "A-Z" too, and "a>z" for "A->Z".
static const char *const SPELLINGS[] = {
    [FOR_FORWARD] = "forward|fwd|downstream|downlink|down|tx|az|ab|a to z|a to b|a2z|a2b|a>z|a>b|a\u2192z|"
                    "a\u2192b|a\u2013z|a\u2013b|src dst|src to dst|source to target",
    [FOR_REVERSE] =
        "reverse|rev|backward|backwards|back|bwd|return|upstream|uplink|up|rx|za|ba|z to a|b to a|"
        "z2a|b2a|z>a|b>a|z\u2192a|b\u2192a|z\u2013a|b\u2013a|dst src|dst to src|target to source"};

// Where the words that `start` begins with end, or NULL if they are none of these.
static const char *after_spelling(const char *start, const char *spellings) {
  for (Spelling word = first_spelling(spellings); word.start; word = next_spelling(word)) {
    const char *end = after_words(start, word.start, word.length);
    if (end &&
        (!isalnum((unsigned char)*end) || (islower((unsigned char)end[-1]) && isupper((unsigned char)*end))))
      return end;
  }
  return NULL;
}

static char *without(const char *title, const char *start, const char *end) {
  bool is_bracketed = start > title && strchr("([", start[-1]) && *end && strchr(")]", *end);
  return format_string("%.*s %s", (int)(start - is_bracketed - title), title, end + is_bracketed);
}

DirectedTitle split_direction(const char *title) {
  Words words = words_of(title);
  FOR_EACH (word, words)
    for (TitleDirection direction = FOR_FORWARD; direction <= FOR_REVERSE; direction++) {
      const char *end = after_spelling(word->start, SPELLINGS[direction]);
      if (end && (word->start > title || *end))
        return (DirectedTitle){direction, tidy_spaces(without(title, word->start, end))};
    }
  return (DirectedTitle){FOR_BOTH_WAYS, copy_string(title)};
}

UnitName unit_of_directed_title(const char *title) {
  DirectedTitle split = split_direction(title);
  UnitName unit = unit_of_lengths(split.rest);
  free(split.rest);
  return unit;
}
