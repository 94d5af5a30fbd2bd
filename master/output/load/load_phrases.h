// Loads, utilisations and links in words, for the tables of `load` and `diff`.
#pragma once

#include "master/output/load/load_report.h"
#include "master/output/report/number_text.h"

bool is_above_limit(const LoadResult *result, Rational utilisation);

// "12.5G" where there are units.
Numeral volume_text(const LoadResult *result, Rational volume);
Numeral rounded_volume(const LoadResult *result, Number number);

// Rounding never hides that a link is overloaded.
Numeral utilisation_text(const LoadResult *result, Rational utilisation);
Numeral rounded_percentage(double share);

Numeral limit_text(const LoadResult *result);

// `Bern -> Basel`, for a link of the cabling; or for both directions, `Bern -- Basel`. The caller frees it.
char *link_text(const Topology *topology, LinkIndex link, bool is_both_ways);
