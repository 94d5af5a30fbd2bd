#include "master/commands/constant_options.h"

#include "common/base/numeral.h"

#include <inttypes.h>
#include <string.h>

static bool read_integer(const char *text, size_t length, int64_t *integer, Error *error) {
  bool is_negative = length && *text == '-';
  uint64_t magnitude = 0;
  bool is_valid = read_natural(text + is_negative, length - is_negative, &magnitude, error);
  *integer = is_negative ? -(int64_t)magnitude : (int64_t)magnitude;
  return is_valid;
}

static bool add_range(const char *text, const char *dots, Texts *values, Error *error) {
  int64_t from, to;
  if (!read_integer(text, (size_t)(dots - text), &from, error) ||
      !read_integer(dots + 2, strlen(dots + 2), &to, error))
    return error_prefix(error, "in the range '%s', ", text);
  if (from > to)
    return bad_input(error, "the range '%s' is empty", text);
  if ((uint64_t)to - (uint64_t)from >= MOST_COMBINATIONS)
    return bad_input(error, "the range '%s' has more values than the limit of %d", text, MOST_COMBINATIONS);
  for (int64_t left = to - from; left >= 0; left--)
    PUSH(*values, format_string("%" PRId64, to - left));
  return true;
}

static bool add_values(const char *text, Texts *values, Error *error) {
  const char *dots = strstr(text, "..");
  if (dots)
    return add_range(text, dots, values, error);
  Rationals *table = rationals_new();
  const char *digits = text + (*text == '-');
  Rational number;
  bool is_valid = read_number(table, digits, strlen(digits), &number, error);
  rationals_free(table);
  PUSH(*values, copy_string(text));
  return is_valid;
}

static bool add_constant(const char *item, size_t length, bool is_swept, ProgramQuestion *question,
                         Error *error) {
  while (length && item[length - 1] == ' ')
    length--;
  FOR_EACH (earlier, question->constants)
    if (strlen(earlier->name) == length && memcmp(earlier->name, item, length) == 0)
      return bad_input(error, "%s is given twice", earlier->name);
  PUSH(question->constants, {format_string("%.*s", (int)length, item), .is_swept = is_swept});
  return length || bad_input(error, "'%s' is not of the form NAME=NUMBER", item);
}

// An item with no name is one more value of the constant before it.
static bool add_item(const char *item, bool is_first, bool is_swept, ProgramQuestion *question,
                     Error *error) {
  const char *sign = strchr(item, '=');
  if (!sign && is_first)
    return bad_input(error, "'%s' is not of the form NAME=NUMBER", item);
  if (sign && !add_constant(item, (size_t)(sign - item), is_swept, question, error))
    return false;
  ConstantValues *constant = &LAST(question->constants);
  if (!add_values(sign ? sign + 1 + strspn(sign + 1, " ") : item, &constant->values, error))
    return error_prefix(error, "for %s, ", constant->name);
  return is_swept || constant->values.count == 1 ||
         bad_input(error, "%s has several values; --sweep takes those, and a decimal takes a point",
                   constant->name);
}

bool read_constants(const Arguments *arguments, ProgramQuestion *question, Error *error) {
  FOR_EACH (repeat, arguments->repeats) {
    if (repeat->flag != FLAG_CONST && repeat->flag != FLAG_SWEEP)
      continue;
    Texts items = split_list(repeat->value);
    bool is_valid = true;
    FOR_EACH (item, items)
      is_valid =
          is_valid && add_item(*item, item == items.items, repeat->flag == FLAG_SWEEP, question, error);
    texts_release(&items);
    if (!is_valid)
      return error_prefix(error, "%s: ", FLAGS[repeat->flag].name);
  }
  double count = 1;
  FOR_EACH (constant, question->constants)
    count *= (double)constant->values.count;
  return count <= MOST_COMBINATIONS ||
         bad_input(error, "--sweep asks for %.0f results, and the limit is %d", count, MOST_COMBINATIONS);
}
