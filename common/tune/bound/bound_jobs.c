#include "common/tune/bound/bound_jobs.h"

#include "common/load/load_wire.h"
#include "proto/planning.pb-c.h"

typedef struct {
  BoundJobs jobs; // first, so that this is one too
  DecodedLoad decoded;
} BoundWorker;

BoundJobs bound_jobs_new(const LoadQuestion *question) {
  return (BoundJobs){.network = priced_network_new(question)};
}

void bound_jobs_release(BoundJobs *jobs) {
  priced_network_release(&jobs->network);
  index_lists_release(&jobs->cases);
  RELEASE(jobs->prices);
}

static void encode_input(void *state, Bytes *out) {
  load_question_encode(((BoundJobs *)state)->network.question, out);
}

static void close_input(void *state) {
  BoundWorker *worker = state;
  bound_jobs_release(&worker->jobs);
  decoded_load_release(&worker->decoded);
  free(worker);
}

static void *open_input(const Bytes *input, Error *error) {
  BoundWorker *worker = allocate_zeroed(1, sizeof *worker);
  if (!load_question_decode((ProtobufCBinaryData){input->count, input->items}, &worker->decoded, error)) {
    close_input(worker);
    return NULL;
  }
  worker->jobs = bound_jobs_new(&worker->decoded.question);
  return worker;
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  const BoundJobs *jobs = state;
  Handles words = pack_lists(&jobs->cases, range.first, range.count);
  Pnk__BoundCases message = PNK__BOUND_CASES__INIT;
  message.passes = jobs->passes;
  message.known = jobs->known;
  LEND(message, cases, words);
  pack_message(&message.base, out);
  RELEASE(words);
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  BoundJobs *jobs = state;
  const LoadQuestion *question = jobs->network.question;
  Arena arena = {0};
  const Pnk__BoundCases *message =
      unpack_message(&pnk__bound_cases__descriptor, bytes->items, bytes->count, &arena, error);
  bool fits =
      message && unpack_lists((IndexList){message->cases, message->n_cases}, range.count, &jobs->cases);
  for (uint32_t i = 0; fits && i < range.count; i++) {
    IndexList which = index_list(&jobs->cases, i);
    fits = which.count && *which.items < count_periods(question) &&
           rises_below(scenario_of_case(which), question->risks.count);
  }
  if (fits)
    jobs->passes = message->passes, jobs->known = message->known, jobs->first_case = range.first;
  arena_release(&arena);
  return fits || malformed(error, "scenarios that their question does not have");
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)error;
  BoundJobs *jobs = state;
  size_t link_count = jobs->network.carriers.count;
  uint32_t *prices = allocate(link_count, sizeof *prices);
  Handles best_prices = {0};
  VECTOR(FlowBounds) all = {0};
  double highest = -1;
  for (size_t job = range.first; job < range.first + range.count && !poll_budget(&context->budget); job++) {
    IndexList which = index_list(&jobs->cases, (uint32_t)(job - jobs->first_case));
    enter_case(&jobs->network, scenario_of_case(which), *which.items);
    PUSH(all, route_freely(&jobs->network, jobs->passes, jobs->known, &context->budget, prices));
    if (LAST(all).lower > highest) {
      highest = LAST(all).lower;
      best_prices.count = 0;
      APPEND_ITEMS(best_prices, prices, link_count);
    }
  }
  Pnk__BoundResults message = PNK__BOUND_RESULTS__INIT;
  message.n_figures = 2 * all.count;
  message.figures = (double *)all.items;
  LEND(message, prices, best_prices);
  pack_message(&message.base, results);
  free(prices);
  RELEASE(best_prices);
  RELEASE(all);
  return true;
}

static bool beats_best(const BoundJobs *jobs, size_t job) {
  if (jobs->best_job == SIZE_MAX)
    return true;
  double lower = jobs->bounds[job].lower, best = jobs->bounds[jobs->best_job].lower;
  return lower > best || (lower == best && job < jobs->best_job);
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  BoundJobs *jobs = state;
  Arena arena = {0};
  const Pnk__BoundResults *message =
      unpack_message(&pnk__bound_results__descriptor, results->items, results->count, &arena, error);
  bool fits = message && message->n_figures % 2 == 0 && message->n_figures / 2 <= range.count &&
              (!message->n_figures || message->n_prices == jobs->network.carriers.count);
  for (size_t i = 0; fits && i < message->n_figures / 2; i++) {
    jobs->bounds[range.first + i] = (FlowBounds){message->figures[2 * i], message->figures[2 * i + 1]};
    if (!beats_best(jobs, range.first + i))
      continue;
    jobs->best_job = range.first + i;
    jobs->prices.count = 0;
    APPEND_ITEMS(jobs->prices, message->prices, message->n_prices);
  }
  arena_release(&arena);
  return fits || malformed(error, "bounds that do not fit their question");
}

const JobKind BOUND_JOBS = {.name = "tune-bound-1",
                            .noun = "scenario",
                            .encode_input = encode_input,
                            .open = open_input,
                            .close = close_input,
                            .encode_jobs = encode_jobs,
                            .decode_jobs = decode_jobs,
                            .run = run,
                            .merge = merge};
