#include "common/availability/scenarios/loss_range.h"

// Probabilities that add up to 1 miss it by rounding, and should not show as some availability.
#define NEARLY_ONE (1 - 1e-15L)

static long double up_to_one(long double probability) { return probability > NEARLY_ONE ? 1 : probability; }

Interval interval_of_range(const Arithmetic *arithmetic, LossRange range) {
  if (arithmetic->is_exact && amount_is_zero(range.open))
    return interval_exactly(arithmetic->rationals, range.loss.exact);
  long double loss = amount_value(arithmetic, range.loss);
  return interval_between(up_to_one(loss), up_to_one(loss + amount_value(arithmetic, range.open)));
}

void blame_branch(Arithmetic *arithmetic, Blame *blames, RiskFindings findings, Amount flow,
                  LossRange below) {
  Amount loss = amount_multiply(arithmetic, flow, below.loss);
  if (findings.ends_down) {
    Blame *blame = &blames[findings.risks[findings.up_count]];
    blame->loss_if_down = amount_add(arithmetic, blame->loss_if_down, loss);
    amount_add_product(arithmetic, &blame->open_if_down, flow, below.open);
  }
  if (amount_is_zero(loss))
    return;
  for (uint32_t i = 0; i < findings.up_count; i++) {
    Blame *blame = &blames[findings.risks[i]];
    blame->loss_if_up = amount_add(arithmetic, blame->loss_if_up, loss);
  }
}
