#include "common/plan/choice_jobs.h"

#include "common/availability/answer_wire.h"
#include "common/availability/engine_choice.h"
#include "common/base/powers.h"
#include "common/load/load.h"
#include "common/plan/question_wire.h"
#include "common/wire/numbers.h"
#include "proto/planning.pb-c.h"

typedef struct {
  ChoiceJobs jobs; // first, so that this is one too
  DecodedPlan decoded;
} ChoiceWorker;

// The 16-norm of the links' worst utilisations.
static double strain_of(const LoadQuestion *question, const LoadAnswer *answer) {
  enum { SQUARINGS = 4 };
  double peak = (double)fraction_to_float(peak_of(question, answer)), sum = 0;
  for (const LinkLoad *link = answer->links; peak > 0 && link < answer->links + answer->link_count; link++)
    sum += squared(rounded_peak(question, answer, link->worst) / peak, SQUARINGS);
  return peak * root_of(sum, SQUARINGS);
}

static bool answer_for_load(const LoadQuestion *question, const Runner *runner, Rationals *table,
                            ChoiceOutcome *outcome, Error *error) {
  LoadAnswer answer;
  bool done = answer_load(question, runner, &answer, error);
  if (done)
    *outcome = (ChoiceOutcome){CHOICE_ANSWERED,
                               rational_intern(table, rational_value(answer.rationals, answer.worst_lost)),
                               interval_exactly(table, rational_intern(table, peak_of(question, &answer))),
                               strain_of(question, &answer)};
  load_answer_release(&answer);
  return done;
}

static bool answer_for_availability(const AvailabilityQuestion *question, const Runner *runner,
                                    Rationals *table, ChoiceOutcome *outcome, StopReason *stop,
                                    Error *error) {
  Availability answer = {0};
  bool done = answer_question(question, runner, (Observer){0}, &answer, error);
  if (done)
    *outcome = (ChoiceOutcome){CHOICE_ANSWERED, RATIONAL_ZERO,
                               adopt_interval(&(Availability){.rationals = table}, &answer, answer.mean), 0};
  *stop = answer.stop;
  availability_release(&answer);
  return done;
}

bool answer_choice(const PlanQuestion *question, IndexList choice, const Runner *runner, Rationals *table,
                   ChoiceOutcome *outcome, StopReason *stop, Error *error) {
  BuiltNetwork built;
  *outcome = (ChoiceOutcome){CHOICE_IMPOSSIBLE, RATIONAL_ZERO, interval_between(0, 0), 0};
  *stop = NOT_STOPPED;
  bool done =
      !build_choice(question, choice, &built) ||
      (question->load ? check_scenario_count(&built.load, SIZE_MAX, error) &&
                            answer_for_load(&built.load, runner, table, outcome, error)
                      : answer_for_availability(&built.availability, runner, table, outcome, stop, error));
  built_network_release(&built);
  return done;
}

static void encode_input(void *state, Bytes *out) {
  plan_question_encode(((ChoiceJobs *)state)->question, out);
}

static void close_input(void *state) {
  ChoiceWorker *worker = state;
  index_lists_release(&worker->jobs.choices);
  decoded_plan_release(&worker->decoded);
  free(worker);
}

static void *open_input(const Bytes *input, Error *error) {
  ChoiceWorker *worker = allocate_zeroed(1, sizeof *worker);
  worker->jobs.question = &worker->decoded.question;
  if (plan_question_decode(input, &worker->decoded, error))
    return worker;
  close_input(worker);
  return NULL;
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  Handles words = pack_lists(&((ChoiceJobs *)state)->choices, range.first, range.count);
  Pnk__Choices message = PNK__CHOICES__INIT;
  LEND(message, candidates, words);
  pack_message(&message.base, out);
  RELEASE(words);
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  ChoiceJobs *jobs = state;
  Arena arena = {0};
  const Pnk__Choices *message =
      unpack_message(&pnk__choices__descriptor, bytes->items, bytes->count, &arena, error);
  bool fits = message && unpack_lists((IndexList){message->candidates, message->n_candidates}, range.count,
                                      &jobs->choices);
  for (uint32_t i = 0; fits && i < range.count; i++)
    fits = rises_below(index_list(&jobs->choices, i), jobs->question->candidates.count);
  jobs->first_choice = range.first;
  arena_release(&arena);
  return fits || malformed(error, "choices that their question does not have");
}

// A choice that is impossible has no loss.
static void pack_outcome(NumberPacker *packer, const Rationals *table, ChoiceOutcome outcome) {
  pack_rational(packer, table, outcome.state == CHOICE_ANSWERED ? outcome.lost : NO_RATIONAL);
  pack_interval(packer, table, outcome.value);
  pack_float(packer, outcome.strain);
}

static ChoiceOutcome unpack_outcome(NumberUnpacker *numbers, Rationals *table) {
  ChoiceOutcome outcome = {.lost = unpack_rational(numbers, table)};
  outcome.state = outcome.lost == NO_RATIONAL ? CHOICE_IMPOSSIBLE : CHOICE_ANSWERED;
  outcome.value = unpack_interval(numbers, table);
  outcome.strain = (double)unpack_float(numbers);
  return outcome;
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  const ChoiceJobs *jobs = state;
  Runner runner = in_process_runner(context->budget);
  Rationals *table = rationals_new();
  NumberPacker packer = {0};
  bool done = true;
  for (size_t job = range.first; done && job < range.first + range.count && !poll_budget(&context->budget);
       job++) {
    ChoiceOutcome outcome;
    StopReason stop;
    context->at_hand = (JobRange){job, 1};
    done = answer_choice(jobs->question, index_list(&jobs->choices, (uint32_t)(job - jobs->first_choice)),
                         &runner, table, &outcome, &stop, error);
    if (done && !is_called_off(stop))
      pack_outcome(&packer, table, outcome);
  }
  Arena arena = {0};
  Pnk__ChoiceOutcomes message = PNK__CHOICE_OUTCOMES__INIT;
  message.numbers = finish_numbers(&packer, &arena);
  pack_message(&message.base, results);
  arena_release(&arena);
  rationals_free(table);
  return done;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  const ChoiceJobs *jobs = state;
  Arena arena = {0};
  const Pnk__ChoiceOutcomes *message =
      unpack_message(&pnk__choice_outcomes__descriptor, results->items, results->count, &arena, error);
  NumberUnpacker numbers = {.message = message ? message->numbers : NULL};
  VECTOR(ChoiceOutcome) outcomes = {0};
  while (message && outcomes.count < range.count && has_more_numbers(&numbers))
    PUSH(outcomes, unpack_outcome(&numbers, jobs->rationals));
  bool fits = message && has_unpacked_all(&numbers);
  for (size_t i = 0; fits && i < outcomes.count; i++)
    jobs->outcomes[range.first + i] = outcomes.items[i];
  RELEASE(outcomes);
  arena_release(&arena);
  return fits || malformed(error, "outcomes that do not fit their choices");
}

const JobKind CHOICE_JOBS = {.name = "plan-choices-1",
                             .noun = "choice",
                             .encode_input = encode_input,
                             .open = open_input,
                             .close = close_input,
                             .encode_jobs = encode_jobs,
                             .decode_jobs = decode_jobs,
                             .run = run,
                             .merge = merge};
