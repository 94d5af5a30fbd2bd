// The question as bytes (proto/planning.proto), without the names, prices and budget, which no job needs.
#pragma once

#include "common/availability/question_wire.h"
#include "common/load/load_wire.h"
#include "common/plan/question.h"

// Appends to `out`.
void plan_question_encode(const PlanQuestion *question, Bytes *out);

// The question points into the rest, so this must not move.
typedef struct {
  PlanQuestion question;
  DecodedLoad load;
  DecodedQuestion availability;
  Handles group_fails;
} DecodedPlan;

// It starts zeroed, and the caller releases it on error too.
bool plan_question_decode(const Bytes *bytes, DecodedPlan *decoded, Error *error);
void decoded_plan_release(DecodedPlan *decoded);
