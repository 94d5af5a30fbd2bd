#include "common/load/sampling/confidence.h"

#include <math.h>

// The binomial probability of at most `hits`, which must be below their mean. Terms fall from there on.
static double chance_of_at_most(double hits, double trials, long double probability) {
  int sign;
  long double log_of_last = lgammal_r(trials + 1, &sign) - lgammal_r(hits + 1, &sign) -
                            lgammal_r(trials - hits + 1, &sign) + hits * logl(probability) +
                            (trials - hits) * log1pl(-probability);
  double sum = 1, term = 1, odds = (double)((1 - probability) / probability);
  for (long count = (long)hits; count > 0 && term > 1e-15 * sum; count--)
    sum += term *= odds * (double)count / (trials - (double)count + 1);
  return sum * (double)expl(log_of_last);
}

// At the mean and above it, the chance is at least a half, and so above any risk.
bool are_too_few(double hits, double trials, long double probability, double risk) {
  return hits < trials * probability &&
         (probability >= 1 || chance_of_at_most(hits, trials, probability) <= risk);
}

// Narrows to nine digits the place between `kept` and `ruled_out` where the hits, or the misses, become too
// few.
static double find_edge(double hits, double trials, double risk, double kept, double ruled_out) {
  enum { MOST_STEPS = 200 };
  for (int step = 0; step < MOST_STEPS && fabs(ruled_out - kept) > 1e-9 * ruled_out; step++) {
    double middle = (kept + ruled_out) / 2;
    bool is_ruled_out = ruled_out > kept ? are_too_few(hits, trials, middle, risk)
                                         : are_too_few(trials - hits, trials, 1.0L - middle, risk);
    *(is_ruled_out ? &ruled_out : &kept) = middle;
  }
  return ruled_out;
}

double upper_probability(double hits, double trials, double risk) {
  return hits < trials ? find_edge(hits, trials, risk, hits / trials, 1) : 1;
}

double lower_probability(double hits, double trials, double risk) {
  return hits > 0 ? find_edge(hits, trials, risk, hits / trials, 0) : 0;
}

// By betting, after Waudby-Smith and Ramdas (JRSS B, 2024). If the true mean is m, the product over the
// samples of 1 + s (x/m - 1) has the expectation 1 for any stake s below 1, so it seldom gets large. Its
// logarithm is at least the sum of s y - c y^2, where y = x/m - 1 and c = -log(1 - s) - s (Fan, Grama and
// Liu, 2015). That is a quadratic in the excess mean/m - 1. The risk is divided among a fixed set of stakes.
long double margin_below_mean(long double mean, long double variance, double samples, double risk) {
  enum { STAKES = 16 };
  if (samples == 0 || mean <= 0)
    return mean;
  long double spread = variance / mean / mean, needed = logl(STAKES / risk) / samples;
  long double margin = mean;
  for (int turn = 0; turn < STAKES; turn++) {
    long double stake = ldexpl(0.9L, -turn);
    long double cost = -log1pl(-stake) - stake;
    long double linear = stake - 2 * cost * spread, constant = cost * spread + needed;
    long double discriminant = linear * linear - 4 * cost * (1 + spread) * constant;
    if (linear <= 0 || discriminant < 0)
      continue;
    long double excess = 2 * constant / (linear + sqrtl(discriminant));
    margin = fminl(margin, mean * excess / (1 + excess));
  }
  return margin;
}
