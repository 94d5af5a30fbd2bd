#include "common/availability/pair_classes.h"

#include "common/availability/connectivity/graph.h"
#include "common/availability/engine_choice.h"
#include "common/availability/parts.h"
#include "common/availability/question_jobs.h"
#include "common/base/tuning.h"

#include <sys/param.h>

// Words only, so that it can be hashed. The last three are NO_HANDLE where they make no difference.
typedef struct {
  Rational within;
  uint32_t is_weightless, is_connectivity;
  uint32_t anycast;       // an index into the targets
  SwitchIndex drained[2]; // rising
} ClassKey;

typedef struct {
  AvailabilityQuestion question; // it owns its sources and its array of targets, and borrows the rest
  Handles targets, pairs;        // where its own stand in the whole question
  bool is_weightless;            // its question then weighs each pair 1, since an engine needs some weight
  Availability answer;
} PairClass;

typedef VECTOR(PairClass) PairClasses;

static bool is_plain_target(const AvailabilityQuestion *question, const Target *target) {
  AvailabilityQuestion alone = *question;
  alone.targets.items = (Target *)target;
  alone.targets.count = 1;
  alone.within = bound_of_target(question, target);
  return is_plain_connectivity(&alone);
}

bool has_unlike_pairs(const AvailabilityQuestion *question) {
  bool has_anycast = false;
  size_t plain_count = 0;
  FOR_EACH (target, question->targets) {
    if (target->has_own_bound)
      return true;
    has_anycast |= is_anycast(target);
    plain_count += is_plain_target(question, target);
  }
  if (plain_count && plain_count < question->targets.count)
    return true;
  return is_plain_connectivity(question) &&
         ((has_anycast && question->targets.count > 1) || !can_leave_out_drained(question));
}

static ClassKey key_of_pair(const AvailabilityQuestion *question, bool is_connectivity, const Target *target,
                            const PairSource *source) {
  ClassKey key = {bound_of_target(question, target),
                  source->weight == RATIONAL_ZERO,
                  is_connectivity,
                  NO_HANDLE,
                  {NO_SWITCH, NO_SWITCH}};
  if (!is_connectivity)
    return key;
  SwitchIndex to = own_switch(target);
  key.anycast = is_anycast(target) ? (uint32_t)(target - question->targets.items) : NO_HANDLE;
  to = !is_anycast(target) && is_drained(question->topology, to) ? to : NO_SWITCH;
  SwitchIndex from = is_drained(question->topology, source->at) ? source->at : NO_SWITCH;
  key.drained[0] = MIN(from, to);
  key.drained[1] = MAX(from, to);
  return key;
}

static PairClass class_for(const AvailabilityQuestion *question, ClassKey key) {
  PairClass class = {.question = *question, .is_weightless = key.is_weightless};
  class.question.sources = (PairSources){0};
  memset(&class.question.targets, 0, sizeof class.question.targets);
  class.question.within = key.within;
  class.question.saving_count = question->saving_count ? (uint32_t)question->risks->count : 0;
  return class;
}

static void add_pair(PairClass *class, const Target *target, uint32_t target_index, PairSource source,
                     uint32_t pair) {
  AvailabilityQuestion *question = &class->question;
  if (!class->targets.count || LAST(class->targets) != target_index) {
    PUSH(class->targets, target_index);
    PUSH(question->targets,
         {target->switches, .first_source = (uint32_t)question->sources.count, .prefix = target->prefix});
  }
  LAST(question->targets).source_count++;
  PUSH(question->sources, {source.at, class->is_weightless ? RATIONAL_ONE : source.weight});
  if (question->lists_pairs)
    PUSH(class->pairs, pair);
}

static PairClasses sort_into_classes(const AvailabilityQuestion *question) {
  PairClasses classes = {0};
  Interner keys = {0};
  uint32_t pair = 0, class = NO_HANDLE;
  for (uint32_t index = 0; index < question->targets.count; index++) {
    const Target *target = &question->targets.items[index];
    bool is_connectivity = is_plain_target(question, target);
    FOR_EACH_SOURCE (source, question, target) {
      ClassKey key = key_of_pair(question, is_connectivity, target, source);
      if (class == NO_HANDLE || memcmp(&key, interned_bytes(&keys, class), sizeof key) != 0)
        class = intern(&keys, &key, sizeof key);
      if (class >= classes.count)
        PUSH(classes, class_for(question, key));
      add_pair(&classes.items[class], target, index, *source, pair++);
    }
  }
  interner_release(&keys);
  return classes;
}

// A class that has a good part of the pairs gets all ranks in its turn. The others are a job each.
static bool answer_classes(PairClasses *classes, uint64_t pair_count, const Runner *runner, Observer observer,
                           Error *error) {
  VECTOR(AvailabilityQuestion) small = {0};
  FOR_EACH (class, *classes)
    if (class->question.sources.count * MANY_TASKS <= pair_count)
      PUSH(small, class->question);
  Availability *answers = allocate_zeroed(small.count, sizeof *answers), *next = answers;
  bool done = !small.count ||
              answer_questions((QuestionList){small.items, small.count, true}, runner, answers, error);
  FOR_EACH (class, *classes)
    if (class->question.sources.count * MANY_TASKS <= pair_count)
      class->answer = *next++;
    else
      done = done && answer_question(&class->question, runner, observer, &class->answer, error);
  free(answers);
  RELEASE(small);
  return done;
}

static void join_class(Summary *summary, PairClass *class, Availability *whole) {
  if (!is_answered(&class->answer))
    summarise_ignorance(&class->question, true, &class->answer);
  FOR_EACH (source, class->question.sources)
    source->weight = class->is_weightless ? RATIONAL_ZERO : source->weight;
  whole->stop = MAX(whole->stop, class->answer.stop);
  if (join_part(summary, &class->question, 0, &class->answer, whole))
    whole->worst_target = class->targets.items[whole->worst_target];
  for (size_t i = 0; i < class->pairs.count; i++)
    whole->by_pair.items[class->pairs.items[i]] =
        adopt_interval(whole, &class->answer, class->answer.by_pair.items[i]);
}

bool answer_by_class(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                     Availability *answer, Error *error) {
  uint64_t pair_count = count_pairs(question);
  PairClasses classes = sort_into_classes(question);
  bool done = answer_classes(&classes, pair_count, runner, observer, error);
  answer->rationals = rationals_extend(question->topology->rationals);
  answer->by_pair.count = question->lists_pairs ? pair_count : 0;
  RESERVE(answer->by_pair, answer->by_pair.count);
  Summary *summary = summary_new(question, answer);
  FOR_EACH (class, classes) {
    if (!done)
      availability_release(&class->answer);
    join_class(summary, class, answer);
    availability_release(&class->answer);
    RELEASE(class->question.sources);
    RELEASE(class->question.targets);
    RELEASE(class->targets);
    RELEASE(class->pairs);
  }
  summary_finish(summary);
  RELEASE(classes);
  return done;
}
