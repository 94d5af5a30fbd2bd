#include "common/availability/scenarios/loss_range.h"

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
