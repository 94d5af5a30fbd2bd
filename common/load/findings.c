#include "common/load/findings.h"

#include "common/load/flows.h"
#include "common/load/peaks.h"

void findings_init(Findings *findings, const LoadQuestion *question, uint32_t max_failures) {
  PeakLayout layout = peak_layout_of(question->topology);
  size_t count = layout.count;
  peak_layout_release(&layout);
  *findings = (Findings){.question = question,
                         .count = count,
                         .width = 1,
                         .peaks = allocate_zeroed(count, sizeof(Limb)),
                         .causes = allocate_zeroed(count, (max_failures + 1) * sizeof(uint32_t)),
                         .periods = allocate_zeroed(count, sizeof(uint32_t)),
                         .max_failures = max_failures,
                         .is_new = allocate_zeroed(count, sizeof(bool))};
  mpz_init_set_ui(findings->scale, 1);
  odds_sums_init(&findings->odds);
}

void findings_release(Findings *findings) {
  mpz_clear(findings->scale);
  odds_sums_release(&findings->odds);
  free(findings->peaks);
  free(findings->causes);
  free(findings->periods);
  free(findings->is_new);
}

void findings_clear(Findings *findings) {
  memset(findings->is_new, 0, findings->count * sizeof(bool));
  findings->overloaded_count = findings->losing_count = 0;
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    mpq_set_ui(findings->odds.items[i], 0, 1);
}

bool is_named_first(const LoadQuestion *question, IndexList cause, uint32_t period, IndexList other_cause,
                    uint32_t other_period) {
  return is_simpler_cause(question->topology, &question->risks, cause, other_cause) ||
         (period < other_period &&
          !is_simpler_cause(question->topology, &question->risks, other_cause, cause));
}

void offer_peak(Findings *findings, size_t peak, const Limb *amount, IndexList cause, uint32_t period) {
  size_t width = findings->width;
  Limb *largest = findings->peaks + peak * width;
  if (limbs_less(amount, largest, width) ||
      (limbs_equal(amount, largest, width) &&
       !is_named_first(findings->question, cause, period, cause_of_peak(findings, peak),
                       findings->periods[peak])))
    return;
  limbs_copy(largest, amount, width);
  findings->is_new[peak] = true;
  findings->periods[peak] = period;
  uint32_t *kept = findings->causes + peak * (findings->max_failures + 1);
  *kept = (uint32_t)cause.count;
  FOR_EACH (risk, cause)
    *++kept = *risk;
}

void findings_rescale(Findings *findings, mpz_srcptr scale, size_t width) {
  mpz_divexact(findings->scale, scale, findings->scale);
  findings->peaks = rescale_amounts(findings->peaks, findings->count, findings->count, findings->width, width,
                                    findings->scale);
  findings->width = width;
  mpz_set(findings->scale, scale);
}

void findings_admit_scale(Findings *findings, mpz_srcptr scale, mpz_ptr factor) {
  if (!mpz_divisible_p(findings->scale, scale)) {
    const Limb *largest = findings->peaks;
    for (size_t peak = 1; peak < findings->count; peak++)
      if (limbs_less(largest, findings->peaks + peak * findings->width, findings->width))
        largest = findings->peaks + peak * findings->width;
    mpz_t view;
    mpz_t common;
    mpz_init(common);
    mpz_lcm(common, findings->scale, scale);
    mpz_divexact(factor, common, findings->scale);
    mpz_mul(factor, factor, limbs_as_integer(view, largest, findings->width));
    findings_rescale(findings, common,
                     mpz_size(factor) > findings->width ? mpz_size(factor) : findings->width);
    mpz_clear(common);
  }
  mpz_divexact(factor, findings->scale, scale);
}

void offer_wide_peak(Findings *findings, size_t peak, mpz_ptr amount, IndexList cause, uint32_t period) {
  size_t size = mpz_size(amount);
  if (size > findings->width) {
    mpz_t scale;
    mpz_init_set(scale, findings->scale);
    findings_rescale(findings, scale, size);
    mpz_clear(scale);
  }
  Limb *limbs = mpz_limbs_modify(amount, (mp_size_t)findings->width);
  limbs_clear(limbs + size, findings->width - size);
  offer_peak(findings, peak, limbs, cause, period);
}
