// The worst loads in words, for `tune` and `plan`.
#pragma once

#include "master/output/load/load_phrases.h"

// A utilisation, or a load where there are no capacities.
Numeral peak_text(const LoadResult *result, mpq_srcptr peak);
Numeral usage_text(const LoadResult *result, Usage usage);

// " when A -- B fails", or " with nothing failed"; and the period, if there are several. The caller frees it.
char *occasion_text(const LoadResult *result, IndexList cause, uint32_t period);

// A sentence on the link that is fullest after the change.
void write_fullest_link(const LoadResult *result, FILE *out);
