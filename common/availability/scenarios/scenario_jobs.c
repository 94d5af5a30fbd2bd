#include "common/availability/scenarios/scenario_jobs.h"

#include "common/availability/question_wire.h"
#include "common/availability/scenarios/result_wire.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/availability.pb-c.h"

typedef struct {
  ScenarioRound round;
  DecodedQuestion decoded;
  NumberUnpacker total_weight; // which the searcher points to
  Arena input_arena, arena;    // the second has the jobs
} WorkerRound;

static void encode_input(void *state, Bytes *out) {
  const ScenarioRound *round = state;
  Bytes question = {0};
  encode_question(round->searcher.question, false, &question);
  Pnk__ScenarioInput message = PNK__SCENARIO_INPUT__INIT;
  message.question = (ProtobufCBinaryData){question.count, question.items};
  message.is_exact = round->searcher.is_exact;
  Arena arena = {0};
  NumberPacker packer = {0};
  pack_fraction(&packer, round->searcher.total_weight);
  message.total_weight = finish_numbers(&packer, &arena);
  pack_message(&message.base, out);
  RELEASE(question);
  arena_release(&arena);
}

static void close_input(void *state) {
  WorkerRound *opened = state;
  scenario_round_release(&opened->round);
  decoded_question_release(&opened->decoded);
  arena_release(&opened->input_arena);
  arena_release(&opened->arena);
  free(opened);
}

static void *open_input(const Bytes *input, Error *error) {
  WorkerRound *opened = allocate_zeroed(1, sizeof *opened);
  const Pnk__ScenarioInput *message = unpack_message(&pnk__scenario_input__descriptor, input->items,
                                                     input->count, &opened->input_arena, error);
  if (!message || !decode_question(message->question.data, message->question.len, &opened->decoded, error)) {
    close_input(opened);
    return NULL;
  }
  opened->total_weight.message = message->total_weight;
  opened->round.searcher = (Searcher){.question = &opened->decoded.question,
                                      .is_exact = message->is_exact,
                                      .total_weight = unpack_fraction(&opened->total_weight)};
  return opened;
}

static void encode_jobs(void *state, JobRange jobs, Bytes *out) {
  const ScenarioRound *round = state;
  for (size_t index = jobs.first; index < jobs.first + jobs.count; index++) {
    const ScenarioJob *job = &round->jobs.items[index];
    Pnk__ScenarioJob message = PNK__SCENARIO_JOB__INIT;
    message.n_target = job->target.count;
    message.target = (uint32_t *)job->target.items;
    message.n_sources = message.n_weights = message.n_depths = job->pair_count;
    message.sources = (uint32_t *)job->sources;
    message.weights = (uint32_t *)job->weights;
    message.depths = (uint32_t *)job->depths;
    message.prefix = job->prefix;
    message.uses_enclaves = job->uses_enclaves;
    message.share = job->share.index;
    message.share_count = job->share.count;
    PACK_LIST_ITEM(Pnk__ScenarioJobs, PNK__SCENARIO_JOBS__INIT, jobs, &message, out);
  }
}

static bool is_job(const WorkerRound *opened, const Pnk__ScenarioJob *job) {
  const Topology *topology = opened->decoded.question.topology;
  return rises_below((IndexList){job->target, job->n_target}, topology->switches.count) &&
         rises_below((IndexList){job->sources, job->n_sources}, topology->switches.count) &&
         job->n_weights == job->n_sources && job->n_depths == job->n_sources &&
         job->share < job->share_count && (!job->uses_enclaves || topology->igp) &&
         is_prefix_of(topology, job->prefix, (IndexList){job->target, job->n_target}) &&
         are_below(job->weights, job->n_weights, rationals_count(topology->rationals)) &&
         are_below(job->depths, job->n_depths, GREATEST_DEPTH + 1);
}

static bool decode_jobs(void *state, JobRange jobs, const Bytes *bytes, Error *error) {
  WorkerRound *opened = state;
  arena_release(&opened->arena);
  opened->round.jobs.count = 0;
  opened->round.first_job = jobs.first;
  const Pnk__ScenarioJobs *list =
      unpack_message(&pnk__scenario_jobs__descriptor, bytes->items, bytes->count, &opened->arena, error);
  for (size_t i = 0; list && i < list->n_jobs && is_job(opened, list->jobs[i]); i++) {
    const Pnk__ScenarioJob *job = list->jobs[i];
    PUSH(opened->round.jobs, {{job->target, job->n_target},
                              job->n_sources,
                              job->sources,
                              job->weights,
                              job->depths,
                              {job->share, job->share_count},
                              job->prefix,
                              job->uses_enclaves});
  }
  return opened->round.jobs.count == jobs.count ||
         malformed(error, "scenario jobs that do not fit their question");
}

// With no `results`, they are left waiting.
static bool run_jobs(void *state, JobRange jobs, JobContext *context, Bytes *results, Error *error) {
  ScenarioRound *round = state;
  size_t first = jobs.first - round->first_job;
  Budget budget = budget_for(round->searcher.question, context->budget);
  bool is_in_vain = round->has_run_out && !context->is_cached;
  for (size_t index = first; index < first + jobs.count; index++) {
    ScenarioResult result = {.stop = STOP_CANCELLED};
    if (!is_in_vain && !poll_budget(&budget) &&
        !run_scenario_job(&round->searcher, &round->jobs.items[index], budget, &result, error))
      return false;
    is_in_vain |= is_out_of_room(result.stop);
    if (results) {
      encode_scenario_result(&result, &round->searcher.rules.arithmetic, results);
      scenario_result_release(&result);
    } else
      round->waiting[index] = result;
  }
  return true;
}

static void take_next(ScenarioRound *round) {
  ScenarioResult *result = &round->waiting[round->taken];
  if (!round->has_arrived[round->taken] || round->has_run_out) {
    scenario_result_release(result);
    result->stop = STOP_CANCELLED;
  }
  round->has_run_out |= is_out_of_room(result->stop);
  round->take(round->context, round->taken++, result);
  scenario_result_release(result);
}

static bool take_arrivals(ScenarioRound *round, JobRange jobs, bool is_valid) {
  for (size_t job = jobs.first; job < jobs.first + jobs.count; job++) {
    round->has_arrived[job] = is_valid;
    if (!is_valid)
      scenario_result_release(&round->waiting[job]);
  }
  while (round->taken < round->jobs.count && round->has_arrived[round->taken])
    take_next(round);
  return is_valid;
}

static bool merge_results(void *state, JobRange jobs, const JobContext *context, const Bytes *results,
                          Error *error) {
  (void)context;
  ScenarioRound *round = state;
  bool is_valid = decode_scenario_results(results, round->jobs.items + jobs.first, jobs.count,
                                          count_blames(round->searcher.question), round->arithmetic,
                                          round->waiting + jobs.first, error);
  return take_arrivals(round, jobs, is_valid);
}

// Exact amounts belong to the searcher's table, so they must go through bytes to reach that of the results.
static bool run_here(void *state, JobRange jobs, JobContext *context, Error *error) {
  ScenarioRound *round = state;
  if (!round->searcher.is_exact)
    return take_arrivals(round, jobs, run_jobs(round, jobs, context, NULL, error));
  Bytes results = {0};
  bool done =
      run_jobs(round, jobs, context, &results, error) && merge_results(round, jobs, context, &results, error);
  RELEASE(results);
  return done;
}

static double job_cost(void *state, size_t job) { return ((const ScenarioRound *)state)->costs.items[job]; }

const JobKind SCENARIO_JOBS = {.name = "scenarios-2",
                               .noun = "job",
                               .encode_input = encode_input,
                               .open = open_input,
                               .close = close_input,
                               .encode_jobs = encode_jobs,
                               .decode_jobs = decode_jobs,
                               .run = run_jobs,
                               .merge = merge_results,
                               .run_here = run_here,
                               .cost = job_cost};

bool run_scenario_round(const Runner *runner, ScenarioRound *round, Error *error) {
  size_t count = round->jobs.count;
  round->waiting = allocate_zeroed(count, sizeof *round->waiting);
  round->has_arrived = allocate_zeroed(count, sizeof *round->has_arrived);
  round->taken = 0;
  Round jobs = {&SCENARIO_JOBS, round, count, .has_same_input = round->round_count++ > 0, .may_stop = true};
  bool done = run_round(runner, &jobs, error);
  while (round->taken < count)
    take_next(round);
  free(round->waiting);
  free(round->has_arrived);
  return done;
}

void scenario_round_release(ScenarioRound *round) {
  searcher_release(&round->searcher);
  RELEASE(round->jobs);
  RELEASE(round->costs);
}
