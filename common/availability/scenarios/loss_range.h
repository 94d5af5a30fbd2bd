// What a search over scenarios finds. It is a tree that asks of one risk after another whether it is down.
// A leaf gives the loss in all of its scenarios, or is left open.
#pragma once

#include "common/availability/answer.h"
#include "common/base/amount.h"

// The true loss is between `loss` and `loss + open`.
typedef struct {
  Amount loss, open;
} LossRange;

static inline void loss_range_add(Arithmetic *arithmetic, LossRange *sum, Amount weight, LossRange term) {
  amount_add_product(arithmetic, &sum->loss, weight, term.loss);
  amount_add_product(arithmetic, &sum->open, weight, term.open);
}

Interval interval_of_range(const Arithmetic *arithmetic, LossRange range);

// What one branch of the tree learns: the first `up_count` risks are up, and the next one may be down.
typedef struct {
  const RiskIndex *risks;
  uint32_t up_count;
  bool ends_down;
} RiskFindings;

// What lies below the branches that find one risk down, or up, in the whole tree. Its saving follows.
typedef struct {
  Amount loss_if_down, loss_if_up, open_if_down;
} Blame;

// Adds a branch that is taken with probability `flow`. `blames` is by risk.
void blame_branch(Arithmetic *arithmetic, Blame *blames, RiskFindings findings, Amount flow, LossRange below);
