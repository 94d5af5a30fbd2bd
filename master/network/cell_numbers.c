#include "master/network/cell_numbers.h"

#include <ctype.h>
#include <string.h>

static const char *const DIGITS = "0123456789";

// Whether the cell is a number with `mark` as its decimal mark, and perhaps another between thousands.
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
  if (tolower((unsigned char)*next) == 'e')
    next += 1 + strspn(next + 1, "+-0123456789");
  return next > cell && (!*next || strcmp(next, "%") == 0 || strcmp(next, " %") == 0);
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
  for (const char *from = cell; *from; from++)
    if (*from == mark)
      *to++ = '.';
    else if (!strchr("., '", *from))
      *to++ = *from;
  *to = '\0';
  return true;
}
