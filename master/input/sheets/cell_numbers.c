#include "master/input/sheets/cell_numbers.h"

#include <ctype.h>
#include <string.h>

static const char *const DIGITS = "0123456789";

// Whether the cell is a number with `mark` as its decimal mark, and perhaps another between thousands. An
// exponent, a `%` or a unit may follow.
static bool reads_with(const char *cell, char mark, bool is_probability) {
  size_t digits = strspn(cell, DIGITS);
  const char *next = cell + digits;
  char grouping = *next;
  if (grouping && grouping != mark && strchr("., '", grouping) && !is_probability && digits && digits <= 3 &&
      *cell != '0')
    while (*next == grouping && strspn(next + 1, DIGITS) == 3)
      next += 4;
  if (*next == mark)
    next += 1 + strspn(next + 1, DIGITS);
  const char *rest = next + (*next == ' ');
  return next > cell && (!*rest || *rest == '%' || isalpha((unsigned char)*rest) || !isascii(*rest));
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
  for (; *from && strchr("0123456789., '", *from); from++)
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
