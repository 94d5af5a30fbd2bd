#pragma once

#include "master/report/document.h"

// A line for each object of the array, under a heading, as in RFC 4180. Nested keys are joined by `_`, and
// the items of an array count from 1. Text that a spreadsheet would take for a formula gets a `'` in front.
void write_csv(const Json *rows, FILE *out);
