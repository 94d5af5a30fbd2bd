#include "common/load/sampling/sample_jobs.h"

#include "common/base/tuning.h"
#include "common/load/load_wire.h"
#include "common/wire/packing.h"
#include "proto/load.pb-c.h"

#include <sys/param.h>

typedef struct {
  SampleJobs jobs; // first, so that this is one too
  DecodedLoad decoded;
} SampleWorker;

// It does not depend on the number of samples, so a longer run finds a shorter one's jobs in the cache.
static uint64_t choose_job_size(const LoadQuestion *question) {
  enum { LINKS_FOR_A_DRAW = 64 };
  uint64_t blocks = divide_up(count_targets(&question->demands), BLOCK_LANES);
  return 1 + LINKS_FOR_A_SAMPLE_JOB /
                 (blocks * count_periods(question) * question->topology->links.count + LINKS_FOR_A_DRAW);
}

SampleJobs sample_jobs_new(const LoadQuestion *question, uint64_t seed, bool has_listed_sets) {
  Scenarios listed = scenarios_new(question->risks.count, question->max_failures);
  return (SampleJobs){
      question,
      seed,
      has_listed_sets,
      draws_new(question->topology, &question->risks, has_listed_sets ? listed.max_failures + 1 : 0, seed),
      listed,
      .job_size = choose_job_size(question)};
}

void sample_jobs_release(SampleJobs *jobs) {
  draws_release(&jobs->draws);
  scenarios_release(&jobs->listed);
  scenario_router_free(jobs->router);
}

static void encode_input(void *state, Bytes *out) {
  const SampleJobs *jobs = state;
  Bytes question = {0};
  load_question_encode(jobs->question, &question);
  Pnk__SampleInput message = PNK__SAMPLE_INPUT__INIT;
  message.question = (ProtobufCBinaryData){question.count, question.items};
  message.seed = jobs->seed;
  message.has_listed_sets = jobs->has_listed_sets;
  pack_message(&message.base, out);
  RELEASE(question);
}

static void close_input(void *state) {
  SampleWorker *worker = state;
  sample_jobs_release(&worker->jobs);
  decoded_load_release(&worker->decoded);
  free(worker);
}

static void *open_input(const Bytes *input, Error *error) {
  SampleWorker *worker = allocate_zeroed(1, sizeof *worker);
  Arena arena = {0};
  const Pnk__SampleInput *message =
      unpack_message(&pnk__sample_input__descriptor, input->items, input->count, &arena, error);
  bool is_open = message && load_question_decode(message->question, &worker->decoded, error);
  if (is_open)
    worker->jobs = sample_jobs_new(&worker->decoded.question, message->seed, message->has_listed_sets);
  else
    close_input(worker);
  arena_release(&arena);
  return is_open ? worker : NULL;
}

static uint64_t end_of(const SampleJobs *jobs, JobRange range) {
  return MIN((range.first + range.count) * jobs->job_size, jobs->count);
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  const SampleJobs *jobs = state;
  Pnk__SampleRange message = PNK__SAMPLE_RANGE__INIT;
  message.are_listed = jobs->routes_listed_sets;
  message.end = end_of(jobs, range);
  pack_message(&message.base, out);
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  (void)range;
  SampleJobs *jobs = state;
  Arena arena = {0};
  const Pnk__SampleRange *message =
      unpack_message(&pnk__sample_range__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && (message->are_listed ? message->end <= jobs->listed.count
                                                  : !real_is_zero(chance_of_draws(&jobs->draws)));
  jobs->routes_listed_sets = is_valid && message->are_listed;
  jobs->count = is_valid ? message->end : 0;
  arena_release(&arena);
  return is_valid || malformed(error, "scenarios that their question does not have");
}

static void find_scenario(const SampleJobs *jobs, uint64_t number, Handles *risks) {
  if (!jobs->routes_listed_sets) {
    draw_scenario(&jobs->draws, number, risks);
    return;
  }
  Scenario scenario = scenario_at(&jobs->listed, number);
  risks->count = 0;
  APPEND_ITEMS(*risks, scenario.risks, scenario.count);
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)error;
  SampleJobs *jobs = state;
  if (!jobs->router)
    jobs->router = scenario_router_new(jobs->question, KERNELS[choose_simd()]);
  VECTOR(SampleOutcome) outcomes = {0};
  Handles risks = {0};
  for (uint64_t number = range.first * jobs->job_size, end = end_of(jobs, range); number < end; number++) {
    if (outcomes.count && number % jobs->job_size == 0 && poll_budget(&context->budget))
      break;
    find_scenario(jobs, number, &risks);
    PUSH(outcomes, outcome_of(jobs->router, view_list(risks)));
  }
  Pnk__SampleOutcomes message = PNK__SAMPLE_OUTCOMES__INIT;
  LEND_WORDS(message, outcomes, outcomes);
  pack_message(&message.base, results);
  RELEASE(outcomes);
  RELEASE(risks);
  return true;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  const SampleJobs *jobs = state;
  Arena arena = {0};
  const Pnk__SampleOutcomes *message =
      unpack_message(&pnk__sample_outcomes__descriptor, results->items, results->count, &arena, error);
  VECTOR(SampleOutcome) outcomes = {0};
  uint64_t first = range.first * jobs->job_size, count = end_of(jobs, range) - first;
  bool fits = message && TAKE_WORDS(outcomes, message, outcomes) &&
              (jobs->routes_listed_sets ? outcomes.count == count : outcomes.count <= count);
  size_t link_count = cabling_of(jobs->question->topology)->links.count;
  ShortDouble infinity = shorten_double(INFINITY);
  FOR_EACH (outcome, outcomes)
    fits &= outcome->is_overloaded <= true && outcome->fullness < infinity && outcome->lost < infinity &&
            (outcome->link < link_count || !outcome->fullness);
  if (fits)
    jobs->take(jobs->context, first, outcomes.items, outcomes.count);
  RELEASE(outcomes);
  arena_release(&arena);
  return fits || malformed(error, "samples that do not fit their question");
}

const JobKind SAMPLE_JOBS = {.name = "load-samples-1",
                             .noun = "job",
                             .encode_input = encode_input,
                             .open = open_input,
                             .close = close_input,
                             .encode_jobs = encode_jobs,
                             .decode_jobs = decode_jobs,
                             .run = run,
                             .merge = merge};

bool route_scenarios(SampleJobs *jobs, bool are_listed, uint64_t count, const Runner *runner, Error *error) {
  jobs->routes_listed_sets = are_listed;
  jobs->count = count;
  return run_round(
      runner, &(Round){&SAMPLE_JOBS, jobs, divide_up(count, jobs->job_size), .may_stop = !are_listed}, error);
}
