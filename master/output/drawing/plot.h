// Formulas as curves on logarithmic axes.
#pragma once

#include "master/output/report/formula_report.h"

enum { MOST_CURVES = 8 };

// As write_drawing() writes a file.
bool write_plot(const Formulas *formulas, const char *path, Error *error);
