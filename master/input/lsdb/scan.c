#include "master/input/lsdb/scan.h"

#include <ctype.h>

bool take_phrase(Slice *rest, const char *phrase) {
  Slice text = without_indent(*rest);
  for (; *phrase; phrase++) {
    if (*phrase == ' ' || *phrase == ':')
      text = without_indent(text);
    if (*phrase == ' ')
      continue;
    if (!text.length || lower_case(*text.start) != lower_case(*phrase))
      return false;
    text = slice_from(text, 1);
  }
  *rest = without_indent(text);
  return true;
}

bool take_through(Slice *rest, const char *phrase) {
  char first = lower_case(*phrase);
  for (size_t i = 0; i < rest->length; i++) {
    Slice text = slice_from(*rest, i);
    if (lower_case(*text.start) == first && take_phrase(&text, phrase)) {
      *rest = text;
      return true;
    }
  }
  return false;
}

Slice take_word(Slice *rest) {
  Slice text = without_indent(*rest);
  size_t length = 0;
  while (length < text.length && !is_gap(text.start[length]) && text.start[length] != ',')
    length++;
  *rest = without_indent(slice_from(text, length + (length < text.length)));
  return (Slice){text.start, length};
}

static uint32_t digit_value(char letter) {
  char small = lower_case(letter);
  if (is_decimal(letter))
    return (uint32_t)(letter - '0');
  return small >= 'a' && small <= 'z' ? (uint32_t)(small - 'a' + 10) : UINT32_MAX;
}

// A letter or a point after the digits shows that they are part of something else.
static bool take_digits(Slice *rest, Slice text, uint32_t base, uint32_t *number) {
  uint64_t value = 0;
  size_t i = 0;
  for (; i < text.length && digit_value(text.start[i]) < base && value <= UINT32_MAX; i++)
    value = value * base + digit_value(text.start[i]);
  if (!i || value > UINT32_MAX ||
      (i < text.length && (text.start[i] == '.' || digit_value(text.start[i]) != UINT32_MAX)))
    return false;
  *number = (uint32_t)value;
  *rest = without_indent(slice_from(text, i));
  return true;
}

bool take_number(Slice *rest, uint32_t *number) {
  return take_digits(rest, without_indent(*rest), 10, number);
}

bool take_hex(Slice *rest, uint32_t *number) {
  Slice text = without_indent(*rest);
  take(&text, "0x");
  return take_digits(rest, text, 16, number);
}

bool take_address(Slice *rest, Address *address) {
  Slice text = without_indent(*rest);
  size_t length = 0;
  while (length < text.length && (text.start[length] == '.' || digit_value(text.start[length]) != UINT32_MAX))
    length++;
  Address value;
  if (!parse_address(text.start, length, &value))
    return false;
  *address = value;
  *rest = without_indent(slice_from(text, length));
  return true;
}

bool take_area(Slice *rest, uint32_t *area) { return take_address(rest, area) || take_number(rest, area); }

bool length_of_mask(Address mask, uint32_t *length) {
  *length = (uint32_t)__builtin_popcount(mask);
  return prefix_around(UINT32_MAX, *length).address == mask;
}

bool take_mask(Slice *rest, uint32_t *length) {
  Slice text = *rest;
  Address mask;
  take(&text, "/");
  if (take_address(&text, &mask) ? !length_of_mask(mask, length)
                                 : !take_number(&text, length) || *length > ADDRESS_BITS)
    return false;
  *rest = text;
  return true;
}

bool take_prefix(Slice *rest, Prefix *prefix) {
  Slice text = *rest;
  Address address;
  uint32_t length;
  if (!take_address(&text, &address) || !take_mask(&text, &length))
    return false;
  *prefix = prefix_around(address, length);
  *rest = text;
  return true;
}

bool is_system_id(Slice word) {
  if (word.length != strlen("0000.0000.0000"))
    return false;
  for (size_t i = 0; i < word.length; i++)
    if (i % 5 == 4 ? word.start[i] != '.' : !isxdigit((unsigned char)word.start[i]))
      return false;
  return true;
}

// A hostname may hold points and hyphens, so the numbers are taken from the end.
static bool split_last_byte(Slice *word, char separator, uint32_t *byte) {
  if (word->length <= 3)
    return false;
  word->length -= 3;
  const char *end = word->start + word->length;
  *byte = 16 * digit_value(end[1]) + digit_value(end[2]);
  return end[0] == separator && digit_value(end[1]) < 16 && digit_value(end[2]) < 16;
}

bool split_node_id(Slice word, Slice *system, uint32_t *pseudonode) {
  *system = word;
  return split_last_byte(system, '.', pseudonode);
}

bool split_lsp_id(Slice word, Slice *system, uint32_t *pseudonode, uint32_t *fragment) {
  return split_last_byte(&word, '-', fragment) && split_node_id(word, system, pseudonode);
}
