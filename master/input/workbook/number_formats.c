#include "master/input/workbook/number_formats.h"

#include "common/base/memo.h"
#include "master/input/formats/typed_values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <time.h>

// ECMA-376, part 1, 18.8.30.
static Shown built_in_format(uint32_t id) {
  if (id == 9 || id == 10)
    return SHOWN_PERCENT;
  if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
    return SHOWN_DATE;
  if ((id >= 18 && id <= 21) || id == 45 || id == 47)
    return SHOWN_TIME_OF_DAY;
  return id == 46 ? SHOWN_DURATION : SHOWN_PLAIN;
}

// The end of what stands in quotes or brackets here, or of a character that is escaped. NULL if none does.
static const char *literal_end(const char *code) {
  if (*code == '"' || *code == '[')
    return strchr(code + 1, *code == '[' ? ']' : '"');
  return strchr("\\_*", *code) && code[1] ? code + 1 : NULL;
}

// Only the code's first section counts, which is that for positive numbers.
static Shown custom_format(const char *code) {
  Shown shown = SHOWN_PLAIN;
  for (; *code && *code != ';'; code++) {
    const char *end = literal_end(code);
    if (end && *code == '[' && end == code + 1 + strspn(code + 1, "hmsHMS"))
      return SHOWN_DURATION;
    if (end && strchr("\"\\", *code) && memchr(code, '%', (size_t)(end - code) + 1))
      shown = SHOWN_WITH_PERCENT_SIGN;
    if (!end && (*code == '%' || strchr("ydYD", *code)))
      return *code == '%' ? SHOWN_PERCENT : SHOWN_DATE;
    if (!end && strchr("hsHS", *code))
      shown = SHOWN_TIME_OF_DAY;
    code = end ? end : code;
  }
  return shown;
}

typedef struct {
  Memo custom; // by a format's number
  Bytes *styles;
  bool is_in_formats, is_in_cell_styles;
} Styles;

static bool on_open(void *context, const char *element, const char **attributes) {
  Styles *styles = context;
  const char *number = attribute_of(attributes, "numFmtId");
  const char *code = attribute_of(attributes, "formatCode");
  MemoKey key = {number ? (uint32_t)strtoul(number, NULL, 10) % INT32_MAX : 0, 0, 0};
  styles->is_in_formats |= strcmp(element, "numFmts") == 0;
  styles->is_in_cell_styles |= strcmp(element, "cellXfs") == 0;
  uint32_t custom = memo_find(&styles->custom, key);
  if (styles->is_in_formats && code && custom == NO_HANDLE)
    memo_store(&styles->custom, key, custom_format(code));
  if (styles->is_in_cell_styles && strcmp(element, "xf") == 0)
    PUSH(*styles->styles, (uint8_t)(custom == NO_HANDLE ? built_in_format(key.a) : custom));
  return true;
}

static bool on_close(void *context, const char *element, const char *text, size_t length) {
  (void)text, (void)length;
  ((Styles *)context)->is_in_formats &= strcmp(element, "numFmts") != 0;
  return strcmp(element, "cellXfs") != 0;
}

bool read_styles(Package *package, const char *part, Bytes *styles) {
  Styles reader = {.styles = styles};
  bool done = read_part(package, part, (PartReader){on_open, on_close, &reader});
  memo_release(&reader.custom);
  return done;
}

enum { SECONDS_PER_DAY = 86400, LAST_DAY = 2958465 };

static const char *spell_moment(double days, Shown shown, bool counts_from_1904,
                                char text[NUMBER_TEXT_SIZE]) {
  enum { DAYS_FROM_1900_TO_1970 = 25569, DAYS_FROM_1904_TO_1970 = 24107 };
  time_t seconds = llround(days * SECONDS_PER_DAY);
  if (shown == SHOWN_DURATION) {
    bool is_whole = seconds % 3600 == 0;
    snprintf(text, NUMBER_TEXT_SIZE, "%lld %s", (long long)seconds / (is_whole ? 3600 : 1),
             is_whole ? "h" : "s");
    return text;
  }
  bool has_date = shown == SHOWN_DATE || seconds >= SECONDS_PER_DAY;
  bool has_time = !has_date || seconds % SECONDS_PER_DAY;
  seconds -= (time_t)(counts_from_1904 ? DAYS_FROM_1904_TO_1970 : DAYS_FROM_1900_TO_1970) * SECONDS_PER_DAY;
  struct tm moment;
  gmtime_r(&seconds, &moment);
  size_t length = has_date ? strftime(text, NUMBER_TEXT_SIZE, has_time ? "%F " : "%F", &moment) : 0;
  if (has_time)
    strftime(text + length, NUMBER_TEXT_SIZE - length, moment.tm_sec ? "%T" : "%R", &moment);
  return text;
}

// The point is moved in the text, since multiplying the double would round.
static const char *spell_percentage(const char *decimal, char text[NUMBER_TEXT_SIZE]) {
  int digits = (int)strcspn(decimal, "eE");
  if (decimal[digits]) {
    long exponent = strtol(decimal + digits + 1, NULL, 10) % 10000;
    snprintf(text, NUMBER_TEXT_SIZE, "%.*se%ld%%", digits, decimal, exponent + 2);
    return text;
  }
  int whole = (int)strcspn(decimal, ".");
  const char *fraction = decimal + whole + (decimal[whole] == '.');
  int moved = (int)strnlen(fraction, 2);
  snprintf(text, NUMBER_TEXT_SIZE, "%.*s%.*s%.*s%s%s%%", whole, decimal, moved, fraction, 2 - moved, "00",
           fraction[moved] ? "." : "", fraction + moved);
  while (text[0] == '0' && isdigit((unsigned char)text[1]))
    memmove(text, text + 1, strlen(text));
  return text;
}

const char *spell_number(const char *stored, Shown shown, bool counts_from_1904,
                         char text[NUMBER_TEXT_SIZE]) {
  if (shown >= SHOWN_DATE) {
    double days = strtod(stored, NULL);
    return days >= 0 && days <= LAST_DAY ? spell_moment(days, shown, counts_from_1904, text) : stored;
  }
  char spelt[DOUBLE_TEXT_SIZE];
  Slice decimal = respell_double(slice_of(stored), spelt);
  if ((decimal.start == stored && !shown) || decimal.length >= DOUBLE_TEXT_SIZE)
    return stored;
  if (shown == SHOWN_PERCENT)
    return spell_percentage(decimal.start, text);
  snprintf(text, NUMBER_TEXT_SIZE, "%s%s", decimal.start, shown ? "%" : "");
  return text;
}
