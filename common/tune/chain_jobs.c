#include "common/tune/chain_jobs.h"

#include "common/load/load_wire.h"
#include "common/tune/exact_judge.h"
#include "common/tune/lanes/lane_judge.h"
#include "proto/planning.pb-c.h"

typedef struct {
  ChainJobs jobs; // first, so that this is one too
  DecodedLoad decoded;
  TuneQuestion question;
} ChainWorker;

ChainJobs chain_jobs_new(const TuneQuestion *question) {
  return (ChainJobs){question, .settings = metric_settings_of(question)};
}

static MetricChain chain_new(const ChainJobs *jobs) {
  Metric *both = allocate_zeroed(2 * jobs->settings.count, sizeof *both);
  return (MetricChain){both, both + jobs->settings.count, .best_peak = INFINITY};
}

static void chain_release(MetricChain *chain) {
  free(chain->last);
  RELEASE(chain->emphases);
}

void copy_chain(const ChainJobs *jobs, MetricChain *to, const MetricChain *from) {
  memcpy(to->last, from->last, jobs->settings.count * sizeof(Metric));
  to->emphases.count = 0;
  APPEND(to->emphases, from->emphases);
}

void make_chains(ChainJobs *jobs, size_t count) {
  for (size_t i = 0; i < jobs->chain_count; i++)
    chain_release(&jobs->chains[i]);
  jobs->chains = reallocate(jobs->chains, count + 1, sizeof(MetricChain));
  jobs->chain_count = count;
  for (size_t i = 0; i < count; i++)
    jobs->chains[i] = chain_new(jobs);
}

void chain_jobs_release(ChainJobs *jobs) {
  make_chains(jobs, 0);
  free(jobs->chains);
  if (jobs->judge)
    jobs->judge->kind->free(jobs->judge);
  metric_settings_release(&jobs->settings);
}

Judge *judge_of(ChainJobs *jobs) {
  if (!jobs->judge)
    jobs->judge = lane_judge_new(jobs->question, &jobs->settings, choose_simd());
  if (!jobs->judge)
    jobs->judge = exact_judge_new(jobs->question, &jobs->settings);
  return jobs->judge;
}

static void encode_input(void *state, Bytes *out) {
  const TuneQuestion *question = ((ChainJobs *)state)->question;
  Bytes load = {0};
  load_question_encode(question->load, &load);
  Pnk__TuneQuestion message = PNK__TUNE_QUESTION__INIT;
  message.load = (ProtobufCBinaryData){load.count, load.items};
  LEND(message, kept, question->kept);
  message.max_metric = question->max_metric;
  message.max_changes = question->max_changes;
  message.is_asymmetric = question->is_asymmetric;
  message.max_stretch = question->max_stretch;
  message.seed = question->seed;
  pack_message(&message.base, out);
  RELEASE(load);
}

static void close_input(void *state) {
  ChainWorker *worker = state;
  chain_jobs_release(&worker->jobs);
  RELEASE(worker->question.kept);
  decoded_load_release(&worker->decoded);
  free(worker);
}

static bool read_question(const Pnk__TuneQuestion *message, const LoadQuestion *load,
                          TuneQuestion *question) {
  *question = (TuneQuestion){load,
                             {0},
                             message->max_metric,
                             message->max_changes,
                             message->is_asymmetric,
                             message->max_stretch,
                             message->seed};
  return TAKE_WORDS(question->kept, message, kept) &&
         are_below(message->kept, message->n_kept, cabling_of(load->topology)->links.count) &&
         question->max_metric && question->max_metric <= HIGHEST_METRIC &&
         (question->max_stretch == NO_RATIONAL ||
          question->max_stretch < rationals_count(load->topology->rationals));
}

static void *open_input(const Bytes *input, Error *error) {
  ChainWorker *worker = allocate_zeroed(1, sizeof *worker);
  Arena arena = {0};
  const Pnk__TuneQuestion *message =
      unpack_message(&pnk__tune_question__descriptor, input->items, input->count, &arena, error);
  bool is_open = message && load_question_decode(message->load, &worker->decoded, error) &&
                 (read_question(message, &worker->decoded.question, &worker->question) ||
                  malformed(error, "limits on metrics that do not fit their topology"));
  arena_release(&arena);
  if (is_open)
    worker->jobs = chain_jobs_new(&worker->question);
  else
    close_input(worker);
  return is_open ? worker : NULL;
}

static MetricChain *chain_at(const ChainJobs *jobs, size_t job) {
  return &jobs->chains[job - jobs->first_chain];
}

// It borrows from the chain.
static Pnk__MetricChain message_of_chain(const ChainJobs *jobs, const MetricChain *chain) {
  Pnk__MetricChain message = PNK__METRIC_CHAIN__INIT;
  message.n_metrics = 2 * jobs->settings.count;
  message.metrics = chain->last;
  LEND_WORDS(message, emphases, chain->emphases);
  message.best_peak = chain->best_peak;
  return message;
}

static bool chains_fit(ChainJobs *jobs, Pnk__MetricChain *const *chains, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (chains[i]->n_metrics != 2 * jobs->settings.count ||
        chains[i]->n_emphases * sizeof(uint32_t) % sizeof(Emphasis) ||
        !are_below(chains[i]->metrics, chains[i]->n_metrics, (size_t)judge_of(jobs)->ceiling + 1))
      return false;
  return true;
}

static void take_chains(ChainJobs *jobs, size_t first, Pnk__MetricChain *const *chains, size_t count) {
  for (size_t i = 0; i < count; i++) {
    MetricChain *chain = chain_at(jobs, first + i);
    memcpy(chain->last, chains[i]->metrics, chains[i]->n_metrics * sizeof(Metric));
    RELEASE(chain->emphases);
    (void)TAKE_WORDS(chain->emphases, chains[i], emphases);
    chain->best_peak = chains[i]->best_peak;
  }
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  const ChainJobs *jobs = state;
  for (size_t job = range.first; job < range.first + range.count; job++) {
    Pnk__MetricChain chain = message_of_chain(jobs, chain_at(jobs, job));
    Pnk__Legs message = PNK__LEGS__INIT;
    message.round = jobs->leg.round;
    message.index = jobs->leg.index;
    message.count = jobs->leg.count;
    message.is_anchored = jobs->leg.is_anchored;
    message.moves = jobs->leg.moves;
    message.steps = jobs->leg.steps;
    message.good_enough = jobs->leg.good_enough;
    message.n_chains = 1;
    message.chains = &(Pnk__MetricChain *){&chain};
    pack_message(&message.base, out); // messages end to end read as one, with all their chains
  }
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  ChainJobs *jobs = state;
  Arena arena = {0};
  const Pnk__Legs *message =
      unpack_message(&pnk__legs__descriptor, bytes->items, bytes->count, &arena, error);
  bool fits = message && jobs->settings.count && message->n_chains == range.count &&
              message->index < message->count && message->moves && message->steps &&
              chains_fit(jobs, message->chains, range.count);
  if (fits) {
    jobs->leg = (Leg){message->round, message->index, message->count,      message->is_anchored,
                      message->moves, message->steps, message->good_enough};
    jobs->first_chain = range.first;
    make_chains(jobs, range.count);
    take_chains(jobs, range.first, message->chains, range.count);
  }
  arena_release(&arena);
  return fits || malformed(error, "metrics that do not fit their question");
}

// It works on copies, since the master's chains change only by merging.
static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)error;
  ChainJobs *jobs = state;
  MetricChain chain = chain_new(jobs);
  for (size_t job = range.first; job < range.first + range.count && !poll_budget(&context->budget); job++) {
    copy_chain(jobs, &chain, chain_at(jobs, job));
    anneal(jobs->question, judge_of(jobs), &jobs->leg, job, &context->budget, &chain);
    Pnk__MetricChain message = message_of_chain(jobs, &chain);
    PACK_LIST_ITEM(Pnk__MetricChains, PNK__METRIC_CHAINS__INIT, chains, &message, results);
  }
  chain_release(&chain);
  return true;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  ChainJobs *jobs = state;
  Arena arena = {0};
  const Pnk__MetricChains *message =
      unpack_message(&pnk__metric_chains__descriptor, results->items, results->count, &arena, error);
  bool fits =
      message && message->n_chains <= range.count && chains_fit(jobs, message->chains, message->n_chains);
  if (fits)
    take_chains(jobs, range.first, message->chains, message->n_chains);
  arena_release(&arena);
  return fits || malformed(error, "metrics that do not fit their question");
}

const JobKind CHAIN_JOBS = {.name = "tune-chains-1",
                            .noun = "job",
                            .encode_input = encode_input,
                            .open = open_input,
                            .close = close_input,
                            .encode_jobs = encode_jobs,
                            .decode_jobs = decode_jobs,
                            .run = run,
                            .merge = merge};
