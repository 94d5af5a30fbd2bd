#include "common/load/findings.h"

#include "common/load/flows.h"

void findings_init(Findings *findings, const LoadQuestion *question, uint32_t max_failures) {
  size_t count = question->topology->links.count + 1;
  *findings = (Findings){.question = question,
                         .count = count,
                         .width = 1,
                         .peaks = allocate_zeroed(count, sizeof(Limb)),
                         .causes = allocate_zeroed(count, (max_failures + 1) * sizeof(uint32_t)),
                         .max_failures = max_failures};
  mpz_init_set_ui(findings->scale, 1);
  odds_sums_init(&findings->odds);
}

void findings_release(Findings *findings) {
  mpz_clear(findings->scale);
  odds_sums_release(&findings->odds);
  free(findings->peaks);
  free(findings->causes);
}

void offer_peak(Findings *findings, size_t peak, const Limb *amount, IndexList cause) {
  size_t width = findings->width;
  Limb *largest = findings->peaks + peak * width;
  if (limbs_less(amount, largest, width) ||
      (limbs_equal(amount, largest, width) &&
       !is_simpler_cause(findings->question->topology, &findings->question->risks, cause,
                         cause_of_peak(findings, peak))))
    return;
  limbs_copy(largest, amount, width);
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

// Enough for the peaks at a finer scale.
static size_t width_at_scale(const Findings *findings, mpz_srcptr scale) {
  if (mpz_cmp(scale, findings->scale) == 0)
    return findings->width;
  const Limb *largest = findings->peaks;
  for (size_t peak = 1; peak < findings->count; peak++)
    if (limbs_less(largest, findings->peaks + peak * findings->width, findings->width))
      largest = findings->peaks + peak * findings->width;
  mpz_t view;
  size_t width = limbs_for_bits(mpz_sizeinbase(limbs_as_integer(view, largest, findings->width), 2) +
                                mpz_sizeinbase(scale, 2) - mpz_sizeinbase(findings->scale, 2) + 1);
  return width > findings->width ? width : findings->width;
}

void findings_merge(Findings *findings, Findings *more) {
  mpz_t scale;
  mpz_init(scale);
  mpz_lcm(scale, findings->scale, more->scale);
  size_t width = width_at_scale(findings, scale);
  size_t other_width = width_at_scale(more, scale);
  width = width > other_width ? width : other_width;
  findings_rescale(findings, scale, width);
  findings_rescale(more, scale, width);
  mpz_clear(scale);
  for (size_t peak = 0; peak < findings->count; peak++)
    offer_peak(findings, peak, more->peaks + peak * width, cause_of_peak(more, peak));
  findings->overloaded_count += more->overloaded_count;
  findings->losing_count += more->losing_count;
  mpq_add(findings->odds.overloaded, findings->odds.overloaded, more->odds.overloaded);
  mpq_add(findings->odds.safe, findings->odds.safe, more->odds.safe);
}
