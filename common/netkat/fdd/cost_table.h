// Diagrams hold a cost as the value of a hidden field, which is an index into this table.
#pragma once

#include "common/base/memo.h"
#include "common/base/rational.h"
#include "common/netkat/lang/fields.h"

// Zeroed, it is that of a program with no costs.
typedef struct {
  Field field;
  Handles amounts; // Rationals; the first is 0
  Memo indices;
} CostTable;

static inline bool has_costs(const CostTable *table) { return table->amounts.count; }

static inline Value cost_index(CostTable *table, Rational amount) {
  MemoKey key = {amount, 0, 0};
  uint32_t index = memo_find(&table->indices, key);
  if (index != NO_HANDLE)
    return index;
  PUSH(table->amounts, amount);
  return memo_store(&table->indices, key, (uint32_t)table->amounts.count - 1);
}

static inline void cost_table_release(CostTable *table) {
  RELEASE(table->amounts);
  memo_release(&table->indices);
}
