#include "common/availability/parts.h"

#include "common/availability/question_jobs.h"
#include "common/availability/summary.h"

#include <sys/param.h>

enum {
  BYTES_FOR_A_PAIR = 96,    // in either engine, at most
  MOST_PAIRS = 1 << 23,     // a pass over them cannot be stopped, and takes some 0.2 s
  PAIRS_OF_A_PART = 1 << 20 // each part builds its own sweeps, and more parts keep more ranks busy
};

typedef VECTOR(AvailabilityQuestion) Parts;

static size_t most_pairs(const AvailabilityQuestion *question) {
  return question->memory ? MIN(question->memory / BYTES_FOR_A_PAIR, MOST_PAIRS) : MOST_PAIRS;
}

static bool has_weight(const AvailabilityQuestion *question, const Target *target) {
  FOR_EACH_SOURCE (source, question, target)
    if (source->weight != RATIONAL_ZERO)
      return true;
  return false;
}

// The end of the part that starts at this target. A part needs some weight, so a target with none stays with
// the one before it.
static size_t end_of_part(const AvailabilityQuestion *question, size_t first, size_t most) {
  size_t end = first, pairs = 0;
  for (bool is_weighty = false; end < question->targets.count; end++) {
    const Target *target = &question->targets.items[end];
    bool adds_weight = has_weight(question, target);
    pairs += target->source_count;
    if (pairs > most && is_weighty && adds_weight)
      break;
    is_weighty |= adds_weight;
  }
  return end;
}

bool has_too_many_pairs(const AvailabilityQuestion *question) {
  return end_of_part(question, 0, most_pairs(question)) < question->targets.count;
}

// It borrows all but its array of targets.
static AvailabilityQuestion part_of(const AvailabilityQuestion *question, size_t first, size_t end) {
  AvailabilityQuestion part = *question;
  part.targets.items = copy_array(question->targets.items + first, end - first, sizeof(Target));
  part.targets.count = end - first;
  uint32_t first_source = UINT32_MAX, end_of_sources = 0;
  FOR_EACH (target, part.targets) {
    first_source = MIN(first_source, target->first_source);
    end_of_sources = MAX(end_of_sources, target->first_source + target->source_count);
  }
  FOR_EACH (target, part.targets)
    target->first_source -= first_source;
  part.sources =
      (PairSources){.items = question->sources.items + first_source, .count = end_of_sources - first_source};
  part.saving_count = question->saving_count ? (uint32_t)question->risks->count : 0;
  return part;
}

static Parts split(const AvailabilityQuestion *question) {
  Parts parts = {0};
  for (size_t first = 0, end; first < question->targets.count; first = end) {
    end = end_of_part(question, first, MIN(most_pairs(question), PAIRS_OF_A_PART));
    PUSH(parts, part_of(question, first, end));
  }
  return parts;
}

static Requirement worse_verdict(Requirement a, Requirement b) {
  return a == REQUIREMENT_MISSED || b == REQUIREMENT_MET ? a : b;
}

static void join_answers(const AvailabilityQuestion *question, const Parts *parts,
                         const Availability *answers, Availability *whole) {
  Summary *summary = summary_new(question, whole);
  const Availability *worst = answers;
  uint32_t first_target = 0;
  for (size_t i = 0; i < parts->count; i++) {
    if (summary_add_part(summary, &parts->items[i], first_target, &answers[i]))
      worst = &answers[i];
    first_target += (uint32_t)parts->items[i].targets.count;
    whole->stop = MAX(whole->stop, answers[i].stop);
    whole->verdict = worse_verdict(whole->verdict, judge_requirement(question, &answers[i]));
  }
  summary_finish(summary);
  whole->has_verdict = true;
  FOR_EACH (cut, worst->cuts)
    add_cut(question, view_list(cut->risks), whole);
}

bool answer_in_parts(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                     Error *error) {
  Parts parts = split(question);
  Availability *answers = allocate_zeroed(parts.count, sizeof *answers);
  answer->rationals = rationals_extend(question->topology->rationals);
  bool done = answer_questions((QuestionList){parts.items, parts.count, true}, runner, answers, error);
  if (done)
    join_answers(question, &parts, answers, answer);
  for (size_t i = 0; i < parts.count; i++) {
    availability_release(&answers[i]);
    free(parts.items[i].targets.items);
  }
  free(answers);
  RELEASE(parts);
  return done;
}
