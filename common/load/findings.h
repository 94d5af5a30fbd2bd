// What some scenarios have shown. Findings can be merged in any order, with the same result.
#pragma once

#include "common/base/limbs.h"
#include "common/load/odds.h"

typedef struct {
  const LoadQuestion *question;
  size_t count; // of peaks, as peaks.h lays them out
  // The largest amounts, in units of which `scale` make a volume of 1.
  mpz_t scale;
  size_t width;
  Limb *peaks;
  uint32_t *causes;  // for each peak, a count and then room for `max_failures` risks
  uint32_t *periods; // by peak
  uint32_t max_failures;
  bool *is_new;    // by peak: it has changed since findings_clear()
  bool has_intact; // the peaks are at least the intact network's loads

  uint64_t overloaded_count, losing_count;
  OddsSums odds;
} Findings;

// Of no scenario.
void findings_init(Findings *findings, const LoadQuestion *question, uint32_t max_failures);
void findings_release(Findings *findings);

// Starts the sums again. The peaks stay, but are no longer new.
void findings_clear(Findings *findings);

static inline IndexList cause_of_peak(const Findings *findings, size_t peak) {
  const uint32_t *cause = findings->causes + peak * (findings->max_failures + 1);
  return (IndexList){cause + 1, *cause};
}

// Takes an amount, in the findings' units and width, if it is larger than the peak, or as large and
// the one to name.
void offer_peak(Findings *findings, size_t peak, const Limb *amount, IndexList cause, uint32_t period);

// Of two occasions with the same effect, whether the first is the one to name: that with the simpler cause,
// or else the earlier period.
bool is_named_first(const LoadQuestion *question, IndexList cause, uint32_t period, IndexList other_cause,
                    uint32_t other_period);

// Changes the units. `scale` must be a multiple of the present one, and the peaks must fit `width`, which
// must not be less than the present one.
void findings_rescale(Findings *findings, mpz_srcptr scale, size_t width);

// Makes the units fine enough for amounts at another scale, and sets the factor that converts those.
void findings_admit_scale(Findings *findings, mpz_srcptr scale, mpz_ptr factor);

// Like offer_peak(), but it widens the peaks if need be.
void offer_wide_peak(Findings *findings, size_t peak, mpz_ptr amount, IndexList cause, uint32_t period);
