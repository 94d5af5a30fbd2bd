// Confidence bounds that hold for any number of samples. Each is wrong with a probability of at most `risk`.
#pragma once

#include <stdbool.h>

// Whether so few hits in so many trials rule out that the probability of a hit is this much or more.
bool are_too_few(double hits, double trials, long double probability, double risk);

// Clopper and Pearson's: the least probability that are_too_few() rules out, or 1.
double upper_probability(double hits, double trials, double risk);
double lower_probability(double hits, double trials, double risk);

// How far below the mean of some samples the true mean may be, for a quantity that is never negative.
long double margin_below_mean(long double mean, long double variance, double samples, double risk);
