// IPv4 addresses and prefixes.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

typedef uint32_t Address; // 10.0.0.1 is 0x0a000001

enum { ADDRESS_BITS = 32 };

typedef struct {
  Address address; // its bits after `length` are 0
  uint32_t length;
} Prefix;

// The prefix of this length that holds the address.
static inline Prefix prefix_around(Address address, uint32_t length) {
  return (Prefix){length ? address & UINT32_MAX << (ADDRESS_BITS - length) : 0, length};
}

static inline bool is_same_prefix(Prefix a, Prefix b) {
  return a.address == b.address && a.length == b.length;
}

// The sign that qsort wants. A prefix comes before those that it holds.
static inline int order_prefixes(Prefix a, Prefix b) {
  return a.address != b.address ? ORDER(a.address, b.address) : ORDER(a.length, b.length);
}

static inline bool prefix_holds(Prefix prefix, Address address) {
  return prefix_around(address, prefix.length).address == prefix.address;
}

// Each reads all of the text, which needs no NUL. An address is a prefix of 32 bits, and `10.0.0.1/24` is
// read as 10.0.0.0/24.
bool parse_address(const char *text, size_t length, Address *address);
bool parse_prefix(const char *text, size_t length, Prefix *prefix);

typedef struct {
  char text[sizeof "255.255.255.255/32"];
} PrefixText;

PrefixText address_text(Address address);
PrefixText prefix_text(Prefix prefix);
