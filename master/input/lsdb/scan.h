// Reads a line from left to right. Each take_ function skips blanks first, and moves `rest` only if it
// succeeds.
#pragma once

#include "common/network/prefix.h"
#include "master/input/formats/attributes.h"

static inline bool is_gap(char letter) { return letter == ' ' || letter == '\t'; }
static inline bool is_decimal(char letter) { return letter >= '0' && letter <= '9'; }
static inline char lower_case(char letter) {
  return (char)(letter >= 'A' && letter <= 'Z' ? letter + 32 : letter);
}

static inline Slice slice_from(Slice slice, size_t offset) {
  return (Slice){slice.start + offset, slice.length - offset};
}

static inline Slice without_indent(Slice slice) {
  while (slice.length && is_gap(*slice.start))
    slice = slice_from(slice, 1);
  return slice;
}

bool take_phrase(Slice *rest, const char *phrase);

// Case does not matter. A space in the phrase stands for any number of blanks, even none, and blanks may come
// before a colon. Most tries fail at the first letter, so that is tested inline.
static inline bool take(Slice *rest, const char *phrase) {
  return rest->length && (lower_case(*rest->start) == lower_case(*phrase) || is_gap(*rest->start)) &&
         take_phrase(rest, phrase);
}

static inline bool starts_with(Slice text, const char *phrase) { return take(&text, phrase); }

// Takes everything up to the end of the phrase's first occurrence.
bool take_through(Slice *rest, const char *phrase);

static inline bool contains(Slice text, const char *phrase) { return take_through(&text, phrase); }

// A word ends at a blank or a comma. It is empty at the end of the line.
Slice take_word(Slice *rest);

// Each fails if the number needs more than 32 bits. "0x" is optional.
bool take_number(Slice *rest, uint32_t *number);
bool take_hex(Slice *rest, uint32_t *number);

bool take_address(Slice *rest, Address *address);

// An area's ID, as a number or an address.
bool take_area(Slice *rest, uint32_t *area);

// A prefix's length, from "/24", "24" or "255.255.255.0".
bool take_mask(Slice *rest, uint32_t *length);

// False if the mask's ones are not all at its start.
bool length_of_mask(Address mask, uint32_t *length);

// As "10.0.0.0/24" or "10.0.0.0 255.255.255.0".
bool take_prefix(Slice *rest, Prefix *prefix);

// As "1921.6800.1001".
bool is_system_id(Slice word);

// Splits "r1.04" into a system and a pseudonode's number, and "r1.04-00" into those and a fragment's.
bool split_node_id(Slice word, Slice *system, uint32_t *pseudonode);
bool split_lsp_id(Slice word, Slice *system, uint32_t *pseudonode, uint32_t *fragment);
