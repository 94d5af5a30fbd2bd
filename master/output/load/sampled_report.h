// The part of the answer of `load` that comes from samples.
#pragma once

#include "master/output/load/load_report.h"

void write_sampled_text(const LoadResult *result, FILE *out);

// The member `sampled`.
void put_sampled(Writer *json, const LoadResult *result);

// A row for each figure.
void write_sampled_rows(const LoadResult *result, Writer *csv);
