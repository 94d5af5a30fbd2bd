#include "master/input/sheets/cell_numbers.h"

#include <ctype.h>
#include <string.h>

static const char *const DIGITS = "0123456789";

// Swiss thousands are marked with an apostrophe, which editors make a typographic one.
static const char CURLY_APOSTROPHE[] = "\u2019";

// The size of the mark between thousands that the text starts with, or 0.
static size_t grouping_size(const char *text) {
  if (strncmp(text, CURLY_APOSTROPHE, strlen(CURLY_APOSTROPHE)) == 0)
    return strlen(CURLY_APOSTROPHE);
  return *text && strchr("., '", *text);
}

// Whether the cell is a number with `mark` as its decimal mark, and perhaps another between thousands. An
// exponent, a `%` or a unit may follow.
static bool reads_with(const char *cell, char mark, bool is_probability) {
  size_t digits = strspn(cell, DIGITS);
  const char *next = cell + digits;
  const char *grouping = next;
  size_t size = grouping_size(grouping);
  if (size && *grouping != mark && !is_probability && digits && digits <= 3 && *cell != '0')
    while (strncmp(next, grouping, size) == 0 && strspn(next + size, DIGITS) == 3)
      next += size + 3;
  if (*next == mark)
    next += 1 + strspn(next + 1, DIGITS);
  const char *rest = next + (*next == ' ');
  return next > cell && !grouping_size(rest) &&
         (!*rest || *rest == '%' || isalpha((unsigned char)*rest) || !isascii(*rest));
}

void note_decimal_mark(DecimalMarks *marks, const char *cell, bool is_probability) {
  bool point = reads_with(cell, '.', is_probability);
  bool comma = reads_with(cell, ',', is_probability);
  marks->point |= point && !comma;
  marks->comma |= comma && !point;
}

bool standardize_number(char *cell, DecimalMarks marks, bool is_probability) {
  DecimalMarks own = {reads_with(cell, '.', is_probability), reads_with(cell, ',', is_probability)};
  if (!own.point && !own.comma)
    return true;
  if (own.point && own.comma && strpbrk(cell, ".,")) {
    if (marks.point == marks.comma)
      return false;
    own = marks;
  }
  char mark = own.point ? '.' : ',';
  char *to = cell;
  const char *from = cell;
  for (; isdigit((unsigned char)*from) || grouping_size(from);
       from += isascii(*from) ? 1 : grouping_size(from))
    if (*from == mark)
      *to++ = '.';
    else if (isdigit((unsigned char)*from) || (*from == ' ' && isalpha((unsigned char)from[1])))
      *to++ = *from;
  memmove(to, from, strlen(from) + 1);
  return true;
}

bool is_standard_number(const char *cell, bool is_probability) {
  const char *end = cell;
  while (isdigit((unsigned char)*end))
    end++;
  const char *point = *end == '.' ? end++ : NULL;
  while (isdigit((unsigned char)*end))
    end++;
  return !*end && (!point || is_probability || *cell == '0' || end - point != 4);
}
