#include "common/plan/question_wire.h"

#include "proto/planning.pb-c.h"

void plan_question_encode(const PlanQuestion *question, Bytes *out) {
  Bytes given = {0};
  if (question->load)
    load_question_encode(question->load, &given);
  else
    encode_question(question->availability, true, &given);
  TopologyEdits edits = {0};
  Handles counts = {0};
  FOR_EACH (candidate, question->candidates) {
    APPEND(edits, candidate->edits);
    PUSH(counts, (uint32_t)candidate->edits.count);
  }
  Pnk__PlanQuestion message = PNK__PLAN_QUESTION__INIT;
  message.given = (ProtobufCBinaryData){given.count, given.items};
  message.is_for_availability = !question->load;
  LEND_WORDS(message, edits, edits);
  LEND(message, edit_counts, counts);
  message.cable_fail = question->risks.cable_fail;
  message.switch_fail = question->risks.switch_fail;
  message.only_core_fails = question->risks.only_core_fails;
  message.n_group_fails = question->risks.group_fail ? cabling_of(given_topology(question))->srlgs.count : 0;
  message.group_fails = (uint32_t *)question->risks.group_fail;
  pack_message(&message.base, out);
  RELEASE(given);
  RELEASE(edits);
  RELEASE(counts);
}

static bool read_candidates(const Pnk__PlanQuestion *message, PlanQuestion *question) {
  TopologyEdits edits;
  bool fits = TAKE_WORDS(edits, message, edits);
  size_t used = 0;
  for (size_t i = 0; fits && i < message->n_edit_counts; i++) {
    const Edit *first = edits.items + used;
    PlanCandidate candidate = {0};
    fits = claim(&used, message->edit_counts[i], edits.count) &&
           edits_fit(given_topology(question), first, message->edit_counts[i]);
    APPEND_ITEMS(candidate.edits, first, fits ? message->edit_counts[i] : 0);
    PUSH(question->candidates, candidate);
  }
  RELEASE(edits);
  return fits;
}

static bool read_risk_parameters(const Pnk__PlanQuestion *message, DecodedPlan *decoded) {
  const Topology *cabling = cabling_of(given_topology(&decoded->question));
  bool fits = TAKE_WORDS(decoded->group_fails, message, group_fails) &&
              (!message->n_group_fails || message->n_group_fails == cabling->srlgs.count) &&
              is_probability(cabling->rationals, message->cable_fail) &&
              is_probability(cabling->rationals, message->switch_fail);
  FOR_EACH (fail, decoded->group_fails)
    fits &= is_probability(cabling->rationals, *fail);
  decoded->question.risks =
      (RiskParameters){message->cable_fail, message->switch_fail, message->only_core_fails,
                       message->n_group_fails ? decoded->group_fails.items : NULL};
  return fits;
}

static bool read_given(const Pnk__PlanQuestion *message, DecodedPlan *decoded, Error *error) {
  if (message->is_for_availability) {
    decoded->question.availability = &decoded->availability.question;
    return decode_question(message->given.data, message->given.len, &decoded->availability, error);
  }
  decoded->question.load = &decoded->load.question;
  return load_question_decode(message->given, &decoded->load, error);
}

bool plan_question_decode(const Bytes *bytes, DecodedPlan *decoded, Error *error) {
  Arena arena = {0};
  const Pnk__PlanQuestion *message =
      unpack_message(&pnk__plan_question__descriptor, bytes->items, bytes->count, &arena, error);
  bool done = message && read_given(message, decoded, error) &&
              ((read_candidates(message, &decoded->question) && read_risk_parameters(message, decoded)) ||
               malformed(error, "candidates that do not fit their topology"));
  arena_release(&arena);
  return done;
}

void decoded_plan_release(DecodedPlan *decoded) {
  plan_candidates_release(&decoded->question.candidates);
  RELEASE(decoded->group_fails);
  decoded_load_release(&decoded->load);
  decoded_question_release(&decoded->availability);
}
