// Availability answers as bytes (proto/questions.proto).
#pragma once

#include "common/availability/answer.h"
#include "common/wire/numbers.h"

// Appends to `out`. Answers can be appended one after another.
void encode_answer(const Availability *answer, Bytes *out);

// Reads an answer to each question. The answers start zeroed, and
// are so again after an error.
bool decode_answers(const Bytes *bytes, const AvailabilityQuestion *questions, size_t count,
                    Availability *answers, Error *error);

void pack_interval(NumberPacker *packer, const Rationals *table, Interval interval);
Interval unpack_interval(NumberUnpacker *numbers, Rationals *table);
