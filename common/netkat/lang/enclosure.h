// The value of an expression in machine words: for one packet, or for all packets within some ranges.
#pragma once

#include "common/netkat/lang/expression.h"

// `fields` has an enclosure for each field that the expression reads. There is no symbol in it.
Enclosure enclose(const Expressions *table, Expression expression, const Enclosure *fields);

static inline Enclosure enclose_values(Value lowest, Value highest) {
  return highest < INT64_MAX ? (Enclosure){(int64_t)lowest, (int64_t)highest} : ANY_NUMBER;
}

static inline bool is_one_number(Enclosure enclosure) { return enclosure.lowest == enclosure.highest; }
