// The question and the findings as bytes (proto/load.proto). Encoders append to `out`.
#pragma once

#include "common/load/findings.h"

void load_question_encode(const LoadQuestion *question, Bytes *out);
// Fills in a zeroed question, which the caller releases on error too.
bool load_question_decode(const Bytes *bytes, LoadQuestion *question, Error *error);

void findings_encode(const Findings *findings, Bytes *out);
// Fills in findings that are as findings_init() left them.
bool findings_decode(const Bytes *bytes, Findings *findings, Error *error);
