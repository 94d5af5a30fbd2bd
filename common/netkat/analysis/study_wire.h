// A study as the protobuf message pnk.Study, with its topology and its table.
#pragma once

#include "common/netkat/analysis/study.h"

// Appends to `out`.
void encode_study(const Study *study, Bytes *out);

// Fills in a study that starts zeroed, and which the caller releases on error too.
bool decode_study(const uint8_t *bytes, size_t size, Study *study, Error *error);
