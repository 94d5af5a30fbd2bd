#include "common/netkat/analysis/switch_jobs.h"

#include "common/netkat/model/forwarding_wire.h"
#include "common/netkat/model/hops_wire.h"
#include "common/wire/packing.h"
#include "proto/model.pb-c.h"

#include <math.h>

typedef struct SwitchReplica {
  Rationals *numbers;
  ForwardingCompiler compiler;
  ForwardingList list; // of the jobs from `first` on
  size_t first;
  Forwarding forwarding;
} SwitchReplica;

void ask_switch_jobs(SwitchJobs *jobs, const ModelParameters *parameters) {
  forwarding_compiler_trim(&jobs->compiler->forwardings);
  switch_compiler_ask(jobs->compiler, parameters);
  size_t count = jobs->compiler->graph->topology->switches.count;
  SwitchIndex *next = RESERVE(jobs->switches, count);
  for (SwitchIndex at = 0; at < count; at++)
    if (!is_destination(&jobs->compiler->routes, at))
      *next++ = at;
  jobs->switches.count = (size_t)(next - jobs->switches.items);
  RESERVE(jobs->slot_counts, count);
}

void switch_jobs_release(SwitchJobs *jobs) {
  switch_compiler_free(jobs->compiler);
  RELEASE(jobs->switches);
  RELEASE(jobs->slot_counts);
  RELEASE(jobs->diagrams);
  *jobs = (SwitchJobs){0};
}

static void encode_settings(void *state, Bytes *out) {
  const ForwardingCompiler *compiler = &((SwitchJobs *)state)->compiler->forwardings;
  Pnk__SwitchInput message = PNK__SWITCH_INPUT__INIT;
  message.is_exact = compiler->kind == EXACT_WEIGHTS;
  message.is_baseline = compiler->is_baseline;
  pack_message(&message.base, out);
}

static void *open_replica(const Bytes *input, Error *error) {
  Arena arena = {0};
  const Pnk__SwitchInput *message =
      unpack_message(&pnk__switch_input__descriptor, input->items, input->count, &arena, error);
  SwitchJobs *jobs = message ? allocate_zeroed(1, sizeof *jobs) : NULL;
  if (message) {
    SwitchReplica *replica = jobs->replica = allocate_zeroed(1, sizeof *replica);
    replica->numbers = rationals_new();
    replica->compiler = forwarding_compiler_new(
        replica->numbers, message->is_exact ? EXACT_WEIGHTS : ROUNDED_WEIGHTS, message->is_baseline);
  }
  arena_release(&arena);
  return jobs;
}

static void close_replica(void *state) {
  SwitchReplica *replica = ((SwitchJobs *)state)->replica;
  forwarding_release(&replica->forwarding);
  forwarding_list_release(&replica->list);
  forwarding_compiler_release(&replica->compiler);
  rationals_free(replica->numbers);
  free(replica);
  switch_jobs_release(state);
  free(state);
}

static void describe_switches(void *state, JobRange range, Bytes *out) {
  SwitchJobs *jobs = state;
  SwitchCompiler *compiler = jobs->compiler;
  ForwardingList list = {0};
  for (size_t job = range.first; job < range.first + range.count; job++) {
    look_at_switch(compiler, jobs->switches.items[job]);
    list_forwarding(&list, &compiler->forwarding);
    jobs->slot_counts.items[job] = (uint32_t)compiler->forwarding.links.count;
  }
  encode_forwardings(&list, compiler->graph->topology->rationals, out);
  forwarding_list_release(&list);
}

static bool take_description(void *state, JobRange range, const Bytes *bytes, Error *error) {
  SwitchReplica *replica = ((SwitchJobs *)state)->replica;
  // The diagrams that have been sent are of no further use here.
  forwarding_compiler_trim(&replica->compiler);
  forwarding_list_release(&replica->list);
  replica->first = range.first;
  return decode_forwardings(bytes, range.count, replica->numbers, &replica->list, error);
}

static bool compile_range(void *state, JobRange range, JobContext *context, Error *error) {
  (void)context;
  SwitchJobs *jobs = state;
  return compile_switches(jobs->compiler, jobs->switches.items + range.first, range.count, error);
}

static bool compile_own(SwitchJobs *jobs, JobRange range, uint32_t *diagrams, Error *error) {
  if (!compile_range(jobs, range, NULL, error))
    return false;
  for (size_t i = 0; i < range.count; i++) {
    SwitchIndex at = jobs->switches.items[range.first + i];
    diagrams[i] = jobs->compiler->diagram_of[at];
    jobs->slot_counts.items[range.first + i] = shape_of_switch(jobs->compiler, at)->slot_count;
  }
  return true;
}

static bool compile_described(SwitchReplica *replica, JobRange range, uint32_t *diagrams, Error *error) {
  for (size_t i = 0; i < range.count; i++) {
    listed_forwarding(&replica->list, range.first - replica->first + i, &replica->forwarding);
    if ((diagrams[i] = compile_forwarding(&replica->compiler, &replica->forwarding, error)) == NO_HANDLE)
      return false;
  }
  finish_forwardings(&replica->compiler);
  for (size_t i = 0; i < range.count; i++)
    diagrams[i] = diagram_of_forwarding(&replica->compiler, diagrams[i]);
  return true;
}

static bool compile_and_encode(void *state, JobRange range, JobContext *context, Bytes *results,
                               Error *error) {
  (void)context;
  SwitchJobs *jobs = state;
  uint32_t *diagrams = RESERVE(jobs->diagrams, range.count);
  if (!(jobs->replica ? compile_described(jobs->replica, range, diagrams, error)
                      : compile_own(jobs, range, diagrams, error)))
    return false;
  encode_hops(jobs->replica ? &jobs->replica->compiler.hops : &jobs->compiler->forwardings.hops, diagrams,
              range.count, results);
  return true;
}

static bool merge_diagrams(void *state, JobRange range, const JobContext *context, const Bytes *results,
                           Error *error) {
  (void)context;
  SwitchJobs *jobs = state;
  Hops *hops = &jobs->compiler->forwardings.hops;
  uint32_t *diagrams = RESERVE(jobs->diagrams, range.count);
  if (!decode_hops(hops, results, diagrams, range.count, error))
    return false;
  for (size_t i = 0; i < range.count; i++) {
    if (shape_of_diagram(hops, diagrams[i])->slot_count != jobs->slot_counts.items[range.first + i])
      return malformed(error, "the diagrams do not fit their switches");
    jobs->compiler->diagram_of[jobs->switches.items[range.first + i]] = diagrams[i];
  }
  return true;
}

// The outcomes of the coins, or else the steps of the passes over them, for each way out.
static double cost_of_switch(void *state, size_t job) {
  enum { MOST_DOUBLINGS = 64 };
  SwitchJobs *jobs = state;
  const SwitchCompiler *compiler = jobs->compiler;
  const uint32_t *first = compiler->graph->topology->first_link.items + jobs->switches.items[job];
  double degree = first[1] - first[0];
  double best = 1 + link_count(next_hops(&compiler->routes, jobs->switches.items[job]));
  return best * (compiler->forwardings.is_baseline ? exp2(fmin(degree, MOST_DOUBLINGS)) : 1 + degree);
}

// Without the job's number, so that an edit elsewhere leaves the key as it was.
static void encode_key(void *state, size_t job, Bytes *out) {
  encode_settings(state, out);
  describe_switches(state, (JobRange){job, 1}, out);
}

const JobKind SWITCH_JOBS = {.name = "switch-2",
                             .noun = "job",
                             .encode_input = encode_settings,
                             .open = open_replica,
                             .close = close_replica,
                             .encode_jobs = describe_switches,
                             .decode_jobs = take_description,
                             .run = compile_and_encode,
                             .merge = merge_diagrams,
                             .run_here = compile_range,
                             .cost = cost_of_switch,
                             .encode_key = encode_key};

static bool has_wide_switch(const Topology *topology) {
  enum { MOST_LINKS_OF_A_SHORT_JOB = 4 };
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (topology->first_link.items[at + 1] - topology->first_link.items[at] > MOST_LINKS_OF_A_SHORT_JOB)
      return true;
  return false;
}

// Long ones are the baseline's wide switches, and those that carry a counter of failures through exact
// weights.
static bool has_short_jobs(const SwitchCompiler *compiler) {
  if (compiler->forwardings.is_baseline)
    return !has_wide_switch(compiler->graph->topology);
  return compiler->forwardings.kind != EXACT_WEIGHTS || compiler->parameters.max_failures == NO_BOUND;
}

bool compile_network(SwitchJobs *jobs, const ModelParameters *parameters, const Runner *runner,
                     Error *error) {
  ask_switch_jobs(jobs, parameters);
  Round round = {&SWITCH_JOBS, jobs, jobs->switches.count,
                 .described_items = jobs->compiler->graph->topology->links.count,
                 .has_short_jobs = has_short_jobs(jobs->compiler)};
  return run_round(runner, &round, error);
}
