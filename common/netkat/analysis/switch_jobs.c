#include "common/netkat/analysis/switch_jobs.h"

#include "common/netkat/model/hops_wire.h"
#include "common/routing/network_wire.h"
#include "common/wire/packing.h"
#include "proto/model.pb-c.h"

#include <math.h>
#include <string.h>

// What a worker holds.
typedef struct {
  SwitchJobs jobs;
  DecodedNetwork network;
  Bytes question;
  Handles destinations;
} Replica;

void ask_switch_jobs(SwitchJobs *jobs, const ModelParameters *parameters) {
  switch_compiler_trim(jobs->compiler);
  switch_compiler_ask(jobs->compiler, parameters);
  size_t count = jobs->compiler->graph->topology->switches.count;
  SwitchIndex *next = RESERVE(jobs->switches, count);
  for (SwitchIndex at = 0; at < count; at++)
    if (!is_destination(&jobs->compiler->routes, at))
      *next++ = at;
  jobs->switches.count = (size_t)(next - jobs->switches.items);
}

void switch_jobs_release(SwitchJobs *jobs) {
  switch_compiler_free(jobs->compiler);
  RELEASE(jobs->switches);
  *jobs = (SwitchJobs){0};
}

static void encode_topology(void *state, Bytes *out) {
  const SwitchJobs *jobs = state;
  const SwitchCompiler *compiler = jobs->compiler;
  Pnk__SwitchInput message = PNK__SWITCH_INPUT__INIT;
  message.network = encode_network(compiler->graph->topology, jobs->table);
  message.is_exact = compiler->kind == EXACT_WEIGHTS;
  message.is_baseline = compiler->is_baseline;
  pack_message(&message.base, out);
  free(message.network.data);
}

static void close_replica(void *state) {
  Replica *replica = state;
  switch_jobs_release(&replica->jobs);
  decoded_network_release(&replica->network);
  RELEASE(replica->question);
  RELEASE(replica->destinations);
  free(replica);
}

static void *open_replica(const Bytes *input, Error *error) {
  Replica *replica = allocate_zeroed(1, sizeof *replica);
  Arena arena = {0};
  const Pnk__SwitchInput *message =
      unpack_message(&pnk__switch_input__descriptor, input->items, input->count, &arena, error);
  if (message && decode_network(message->network, &replica->network, error))
    replica->jobs.compiler = switch_compiler_new(
        replica->network.graph, message->is_exact ? EXACT_WEIGHTS : ROUNDED_WEIGHTS, message->is_baseline);
  arena_release(&arena);
  if (replica->jobs.compiler)
    return replica;
  close_replica(replica);
  return NULL;
}

static void encode_question(void *state, JobRange jobs, Bytes *out) {
  (void)jobs;
  const ModelParameters *parameters = &((SwitchJobs *)state)->compiler->parameters;
  Pnk__SwitchQuestion message = PNK__SWITCH_QUESTION__INIT;
  message.scheme = (char *)parameters->scheme->name;
  message.n_destinations = parameters->traffic.to.count;
  message.destinations = (uint32_t *)parameters->traffic.to.items;
  message.fail = parameters->fail;
  message.max_failures = parameters->max_failures;
  message.only_core_fails = parameters->only_core_fails;
  pack_message(&message.base, out);
}

static bool adopt_question(Replica *replica, const Pnk__SwitchQuestion *message) {
  const Topology *topology = replica->network.topology;
  const Scheme *scheme = scheme_or_table(message->scheme, replica->network.table);
  bool is_valid =
      scheme && message->n_destinations &&
      rises_below((IndexList){message->destinations, message->n_destinations}, topology->switches.count) &&
      is_probability(topology->rationals, message->fail) &&
      (message->max_failures <= HIGHEST_BOUND || message->max_failures == NO_BOUND);
  replica->destinations.count = 0;
  APPEND_ITEMS(replica->destinations, message->destinations, message->n_destinations);
  Traffic traffic = {.to = {replica->destinations.items, replica->destinations.count}};
  if (is_valid)
    ask_switch_jobs(&replica->jobs, &(ModelParameters){scheme, traffic, message->fail, message->max_failures,
                                                       message->only_core_fails});
  return is_valid;
}

static bool decode_question(void *state, JobRange jobs, const Bytes *bytes, Error *error) {
  Replica *replica = state;
  Bytes *last = &replica->question;
  if (!last->count || last->count != bytes->count || memcmp(last->items, bytes->items, bytes->count) != 0) {
    Arena arena = {0};
    const Pnk__SwitchQuestion *message =
        unpack_message(&pnk__switch_question__descriptor, bytes->items, bytes->count, &arena, error);
    bool is_valid = message && adopt_question(replica, message);
    arena_release(&arena);
    last->count = is_valid ? bytes->count : 0;
    if (!is_valid)
      return malformed(error, "the question does not fit the topology");
    memcpy(RESERVE(*last, last->count), bytes->items, last->count);
  }
  // The diagrams that have been sent are of no further use here.
  switch_compiler_trim(replica->jobs.compiler);
  size_t count = replica->jobs.switches.count;
  return (jobs.first <= count && jobs.count <= count - jobs.first) ||
         malformed(error, "the network has no such switch");
}

static bool compile_range(void *state, JobRange range, JobContext *context, Error *error) {
  (void)context;
  SwitchJobs *jobs = state;
  return compile_switches(jobs->compiler, jobs->switches.items + range.first, range.count, error);
}

static bool compile_and_encode(void *state, JobRange range, JobContext *context, Bytes *results,
                               Error *error) {
  SwitchJobs *jobs = state;
  if (!compile_range(state, range, context, error))
    return false;
  encode_hops(&jobs->compiler->hops, jobs->switches.items + range.first, range.count, results);
  return true;
}

static bool merge_diagrams(void *state, JobRange range, const JobContext *context, const Bytes *results,
                           Error *error) {
  (void)context;
  SwitchJobs *jobs = state;
  return decode_hops(&jobs->compiler->hops, jobs->switches.items + range.first, range.count, results, error);
}

// The outcomes of the coins, or else the steps of the passes over them, for each way out.
static double cost_of_switch(void *state, size_t job) {
  enum { MOST_DOUBLINGS = 64 };
  SwitchJobs *jobs = state;
  const SwitchCompiler *compiler = jobs->compiler;
  const uint32_t *first = compiler->graph->topology->first_link.items + jobs->switches.items[job];
  double degree = first[1] - first[0];
  double best = 1 + link_count(next_hops(&compiler->routes, jobs->switches.items[job]));
  return best * (compiler->is_baseline ? exp2(fmin(degree, MOST_DOUBLINGS)) : 1 + degree);
}

static void append_word(Bytes *out, uint32_t word) { bytes_append(out, &word, sizeof word); }

static void append_integer(Bytes *out, mpz_srcptr integer) {
  append_word(out, (uint32_t)mpz_size(integer));
  bytes_append(out, mpz_limbs_read(integer), mpz_size(integer) * sizeof(mp_limb_t));
}

static void append_fraction(Bytes *out, const Topology *topology, Rational number) {
  append_integer(out, mpq_numref(rational_value(topology->rationals, number)));
  append_integer(out, mpq_denref(rational_value(topology->rationals, number)));
}

static void append_tiers(Bytes *out, const Topology *topology, const Tiers *tiers) {
  append_word(out, 2 * (uint32_t)tiers->choices.count + tiers->clears_detour);
  FOR_EACH (choice, tiers->choices) {
    append_word(out, choice->link);
    append_word(out, 4 * choice->tier + 2 * choice->sets_detour + choice->never_backwards);
    append_fraction(out, topology, choice->weight);
  }
}

// The forwarding, with numbers by value and not by handle, so that an edit elsewhere leaves the key as it
// was.
static void encode_key(void *state, size_t job, Bytes *out) {
  SwitchJobs *jobs = state;
  SwitchCompiler *compiler = jobs->compiler;
  const Topology *topology = compiler->graph->topology;
  const Forwarding *forwarding = &compiler->forwarding;
  bool uses_detour = compiler->parameters.scheme->uses_detour;
  SwitchIndex at = jobs->switches.items[job];
  look_at_switch(compiler, at);
  uint32_t header[] = {compiler->kind == EXACT_WEIGHTS,   compiler->is_baseline,
                       compiler->parameters.max_failures, uses_detour,
                       (uint32_t)forwarding->links.count, (uint32_t)forwarding->arrival_count};
  bytes_append(out, header, sizeof header);
  for (size_t slot = 0; slot < forwarding->links.count; slot++) {
    append_word(out, forwarding->links.items[slot] - topology->first_link.items[at]);
    append_fraction(out, topology, forwarding->fails.items[slot]);
  }
  append_tiers(out, topology, &forwarding->plain);
  if (uses_detour)
    append_tiers(out, topology, &forwarding->flagged);
  for (size_t i = 0; i < forwarding->arrival_count; i++) {
    append_word(out, forwarding->by_arrival.items[i].arrival);
    append_tiers(out, topology, &forwarding->by_arrival.items[i].tiers);
  }
}

const JobKind SWITCH_JOBS = {.name = "switch",
                             .noun = "job",
                             .encode_input = encode_topology,
                             .open = open_replica,
                             .close = close_replica,
                             .encode_jobs = encode_question,
                             .decode_jobs = decode_question,
                             .run = compile_and_encode,
                             .merge = merge_diagrams,
                             .run_here = compile_range,
                             .cost = cost_of_switch,
                             .encode_key = encode_key};

// Long ones are those of the baseline, and those that carry a counter of failures through exact weights.
static bool has_short_jobs(const SwitchCompiler *compiler) {
  return !compiler->is_baseline &&
         (compiler->kind != EXACT_WEIGHTS || compiler->parameters.max_failures == NO_BOUND);
}

bool compile_network(SwitchJobs *jobs, const ModelParameters *parameters, const Runner *runner,
                     Error *error) {
  ask_switch_jobs(jobs, parameters);
  const NextHopTable *table = parameters->scheme->table;
  Round round = {&SWITCH_JOBS,
                 jobs,
                 jobs->switches.count,
                 .input_items = jobs->compiler->graph->topology->links.count,
                 .has_short_jobs = has_short_jobs(jobs->compiler),
                 .has_same_input = jobs->has_had_round && (!table || table == jobs->table)};
  jobs->table = table ? table : jobs->table;
  jobs->has_had_round = true;
  return run_round(runner, &round, error);
}
