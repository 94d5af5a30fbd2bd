#include "common/base/suggestion.h"

#include "common/base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { COMPARED_LETTERS = 48 };

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// Levenshtein distance, blind to letter case.
static size_t edit_distance(const char *a, const char *b) {
  size_t row[COMPARED_LETTERS + 1];
  size_t width = strnlen(b, COMPARED_LETTERS);
  for (size_t j = 0; j <= width; j++)
    row[j] = j;
  for (size_t i = 0; i < COMPARED_LETTERS && a[i]; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < width; j++) {
      size_t replaced = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
      diagonal = row[j + 1];
      row[j + 1] = smaller(replaced, smaller(row[j], diagonal) + 1);
    }
  }
  return row[width];
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
  if (suggestion->offered < MOST_LISTED_NAMES)
    suggestion->listed[suggestion->offered] = name;
  suggestion->offered++;
  size_t distance = edit_distance(suggestion->wanted, name);
  if (!suggestion->nearest || distance < suggestion->distance) {
    suggestion->nearest = name;
    suggestion->distance = distance;
  }
}

char *suggestion_hint(const Suggestion *suggestion) {
  if (suggestion->offered > MOST_LISTED_NAMES)
    return format_string("; the nearest is '%s'", suggestion->nearest);
  char *hint = copy_string("");
  for (size_t i = 0; i < suggestion->offered; i++) {
    char *longer = format_string("%s%s%s", hint, i ? ", " : "; the choices are ", suggestion->listed[i]);
    free(hint);
    hint = longer;
  }
  return hint;
}

bool unknown_name(Error *error, const char *kind, const Suggestion *suggestion) {
  char *hint = suggestion_hint(suggestion);
  bad_input(error, "unknown %s '%s'%s", kind, suggestion->wanted, hint);
  free(hint);
  return false;
}
