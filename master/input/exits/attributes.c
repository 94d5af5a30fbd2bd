#include "master/input/exits/attributes.h"

// take_number() refuses digits that a point follows.
static bool take_decimal(Slice *rest, uint32_t *number) {
  Slice text = without_indent(*rest);
  size_t length = 0;
  while (length < text.length && is_decimal(text.start[length]))
    length++;
  *rest = slice_from(text, length);
  return take_number(&(Slice){text.start, length}, number);
}

bool parse_whole_number(Slice text, uint32_t *number) {
  return take_decimal(&text, number) && (!text.length || slice_is(text, ".0"));
}

static bool take_as_number(Slice *rest, uint32_t *number) {
  enum { HALF_BITS = 16 };
  uint32_t low;
  take(rest, "AS");
  if (!take_decimal(rest, number))
    return false;
  if (!take(rest, "."))
    return true;
  if (!take_decimal(rest, &low) || (*number | low) >> HALF_BITS)
    return false;
  *number = *number << HALF_BITS | low;
  return true;
}

bool parse_as_number(Slice text, uint32_t *number) {
  return parse_whole_number(text, number) || (take_as_number(&text, number) && !text.length);
}

// Reads on from a segment's opening bracket.
static bool take_segment(Slice *rest, const char *closing) {
  do {
    if (!take_as_number(rest, &(uint32_t){0}))
      return false;
    take(rest, ",");
  } while (!take(rest, closing));
  return true;
}

static bool take_element(Slice *rest, AsPath *path) {
  if (take(rest, "("))
    return take_segment(rest, ")");
  if (take(rest, "["))
    return take_segment(rest, "]");
  uint32_t number = NO_AS;
  if (!(take(rest, "{") ? take_segment(rest, "}") : take_as_number(rest, &number)))
    return false;
  if (!path->length++)
    path->first_as = number;
  return true;
}

bool parse_as_path(Slice text, AsPath *path) {
  *path = (AsPath){0, NO_AS};
  if (parse_whole_number(text, &path->first_as)) {
    path->length = 1;
    return true;
  }
  path->first_as = NO_AS;
  while (without_indent(text).length) {
    if (!take_element(&text, path))
      return false;
    take(&text, ",");
  }
  return true;
}

bool parse_origin(Slice text, uint32_t *origin) {
  static const char *const SPELLINGS[][2] = {
      [ORIGIN_IGP] = {"igp", "i"}, [ORIGIN_EGP] = {"egp", "e"}, [ORIGIN_INCOMPLETE] = {"incomplete", "?"}};
  for (uint32_t i = 0; i < LENGTH(SPELLINGS); i++)
    if (slice_is_in_any_case(text, SPELLINGS[i][0]) || slice_is_in_any_case(text, SPELLINGS[i][1])) {
      *origin = i;
      return true;
    }
  return false;
}
