#include "common/network/prefix.h"

#include <string.h>

// Takes up to three digits. inet_pton() would need a NUL, and a database has millions of addresses.
static bool take_number(const char **text, const char *end, uint32_t most, uint32_t *number) {
  const char *start = *text;
  for (*number = 0; *text < end && *text - start < 3 && **text >= '0' && **text <= '9'; ++*text)
    *number = 10 * *number + (uint32_t)(**text - '0');
  return *text > start && *number <= most;
}

bool parse_address(const char *text, size_t length, Address *address) {
  const char *end = text + length;
  *address = 0;
  for (int place = 0; place < 4; place++) {
    uint32_t octet;
    if ((place && (text == end || *text++ != '.')) || !take_number(&text, end, UINT8_MAX, &octet))
      return false;
    *address = *address << 8 | octet;
  }
  return text == end;
}

bool parse_prefix(const char *text, size_t length, Prefix *prefix) {
  const char *end = text + length, *slash = memchr(text, '/', length), *digits = slash ? slash + 1 : end;
  uint32_t bits = ADDRESS_BITS;
  Address address;
  if (!parse_address(text, (size_t)((slash ? slash : end) - text), &address) ||
      (slash && !take_number(&digits, end, ADDRESS_BITS, &bits)) || digits != end)
    return false;
  *prefix = prefix_around(address, bits);
  return true;
}

static char *put_octet(char *out, uint8_t octet) {
  if (octet >= 100)
    *out++ = (char)('0' + octet / 100);
  if (octet >= 10)
    *out++ = (char)('0' + octet / 10 % 10);
  *out++ = (char)('0' + octet % 10);
  return out;
}

PrefixText address_text(Address address) {
  PrefixText result = {0};
  char *out = put_octet(result.text, (uint8_t)(address >> 24));
  for (int shift = 16; shift >= 0; shift -= 8) {
    *out++ = '.';
    out = put_octet(out, (uint8_t)(address >> shift));
  }
  return result;
}

PrefixText prefix_text(Prefix prefix) {
  PrefixText result = address_text(prefix.address);
  char *out = strchr(result.text, '\0');
  *out++ = '/';
  put_octet(out, (uint8_t)prefix.length);
  return result;
}
