#include "common/availability/parts.h"

#include "common/availability/question_jobs.h"

#include <sys/param.h>

enum {
  BYTES_FOR_A_PAIR = 96,    // in either engine, at most
  MOST_PAIRS = 1 << 23,     // a pass over them cannot be stopped, and takes some 0.2 s
  PAIRS_OF_A_PART = 1 << 20 // each part builds its own sweeps, and more parts keep more ranks busy
};

typedef VECTOR(AvailabilityQuestion) Parts;

static size_t most_pairs(const AvailabilityQuestion *question) {
  return question->memory
             ? MIN(question->memory / (BYTES_FOR_A_PAIR + question->lists_pairs * sizeof(Interval)),
                   MOST_PAIRS)
             : MOST_PAIRS;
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

typedef struct {
  const AvailabilityQuestion *question;
  Availability *whole;
  Summary *summary;
  size_t done; // targets
} Joining;

static Requirement worse_verdict(Requirement a, Requirement b) {
  return a == REQUIREMENT_MISSED || b == REQUIREMENT_MET ? a : b;
}

bool join_part(Summary *summary, const AvailabilityQuestion *part, uint32_t first_target,
               const Availability *answer, Availability *whole) {
  whole->has_verdict = true;
  whole->verdict = worse_verdict(whole->verdict, judge_requirement(part, answer));
  if (!summary_add_part(summary, part, first_target, answer))
    return false;
  while (whole->cuts.count)
    free(POP(whole->cuts).risks.items);
  FOR_EACH (cut, answer->cuts)
    add_cut(part, view_list(cut->risks), whole);
  return true;
}

static void join_answer(Joining *joining, const AvailabilityQuestion *part, const Availability *answer) {
  join_part(joining->summary, part, (uint32_t)joining->done, answer, joining->whole);
  joining->done += part->targets.count;
  FOR_EACH (pair, answer->by_pair)
    PUSH(joining->whole->by_pair, adopt_interval(joining->whole, answer, *pair));
}

// As many parts as there is room for the answers of. Their vectors may have twice the room that they need.
static Parts next_parts(const AvailabilityQuestion *question, size_t first) {
  size_t answer_bytes = question->topology->switches.count * sizeof(SourceAnswer) +
                        (question->saving_count ? question->risks->count * sizeof(Saving) : 0);
  size_t room = question->memory ? question->memory / 2 / answer_bytes : SIZE_MAX;
  Parts parts = {0};
  do {
    size_t end = end_of_part(question, first, MIN(most_pairs(question), PAIRS_OF_A_PART));
    PUSH(parts, part_of(question, first, end));
    first = end;
  } while (first < question->targets.count && parts.count < room);
  return parts;
}

// One part stands for all the targets up to `end` that a stop has left out.
static void join_ignorance(Joining *joining, size_t end) {
  if (joining->done == end)
    return;
  AvailabilityQuestion part = part_of(joining->question, joining->done, end);
  Availability answer = {0};
  summarise_ignorance(&part, true, &answer);
  join_answer(joining, &part, &answer);
  availability_release(&answer);
  free(part.targets.items);
}

static bool answer_next_parts(Joining *joining, const Runner *runner, Error *error) {
  Parts parts = next_parts(joining->question, joining->done);
  Availability *answers = allocate_zeroed(parts.count, sizeof *answers);
  bool done = answer_questions((QuestionList){parts.items, parts.count, true}, runner, answers, error);
  for (size_t i = 0, first = joining->done; i < parts.count; first += parts.items[i++].targets.count) {
    joining->whole->stop = MAX(joining->whole->stop, answers[i].stop);
    if (is_answered(&answers[i])) {
      join_ignorance(joining, first);
      join_answer(joining, &parts.items[i], &answers[i]);
    }
    availability_release(&answers[i]);
    free(parts.items[i].targets.items);
  }
  free(answers);
  RELEASE(parts);
  return done;
}

bool answer_in_parts(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                     Error *error) {
  answer->rationals = rationals_extend(question->topology->rationals);
  Joining joining = {question, answer, summary_new(question, answer), 0};
  bool done = true;
  while (done && joining.done < question->targets.count && !is_called_off(answer->stop))
    done = answer_next_parts(&joining, runner, error);
  join_ignorance(&joining, question->targets.count);
  summary_finish(joining.summary);
  return done;
}
