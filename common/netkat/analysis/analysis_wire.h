// Analyses as the protobuf message pnk.Analyses.
#pragma once

#include "common/netkat/analysis/analysis.h"

// Appends to `out`.
void encode_analyses(const Study *study, const Analysis *analyses, size_t count, Bytes *out);

// Fills in the analyses of these tasks, which start zeroed, and stay so on error.
bool decode_analyses(const Study *study, JobRange tasks, const Bytes *bytes, Analysis *analyses,
                     Error *error);
