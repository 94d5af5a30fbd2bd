// A gcd costs several products. So a job takes one long gcd, of the denominator and the product of its
// numerators. That holds all that can cancel, and is short.
#include "common/markov/fraction_jobs.h"

#include "common/base/tuning.h"
#include "common/markov/remaindering.h"
#include "common/markov/residue_wire.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/residues.pb-c.h"

#include <sys/param.h>

typedef struct {
  ResidueTable table; // on a worker, its numerators start with those of `first_value`
  size_t values_in_a_job, first_value;
  Remaindering tree; // zeroed until this rank runs a job
  mpz_t denominator;
  Arena input, range; // on a worker
  mpq_ptr fractions;  // on the master, by value
} FractionJobs;

typedef struct {
  size_t first, count;
} ValueRange;

static size_t count_jobs(const FractionJobs *jobs) {
  return (jobs->table.value_count + jobs->values_in_a_job - 1) / jobs->values_in_a_job;
}

static ValueRange values_of(const FractionJobs *jobs, JobRange range) {
  size_t first = range.first * jobs->values_in_a_job;
  return (ValueRange){first, MIN(range.count * jobs->values_in_a_job, jobs->table.value_count - first)};
}

static const Residue *residues_of(const FractionJobs *jobs, size_t value) {
  return jobs->table.numerators + (value - jobs->first_value) * jobs->table.prime_count;
}

static void encode_input(void *state, Bytes *out) {
  const FractionJobs *jobs = state;
  Pnk__FractionInput message = PNK__FRACTION_INPUT__INIT;
  message.n_primes = message.n_denominator = jobs->table.prime_count;
  message.primes = jobs->table.primes;
  message.denominator = jobs->table.denominator;
  message.value_count = jobs->table.value_count;
  message.values_in_a_job = (uint32_t)jobs->values_in_a_job;
  pack_message(&message.base, out);
}

static void release_jobs(FractionJobs *jobs) {
  remaindering_release(&jobs->tree);
  mpz_clear(jobs->denominator);
  arena_release(&jobs->input);
  arena_release(&jobs->range);
}

static void close_input(void *state) {
  release_jobs(state);
  free(state);
}

static void *open_input(const Bytes *input, Error *error) {
  FractionJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  mpz_init(jobs->denominator);
  const Pnk__FractionInput *message =
      unpack_message(&pnk__fraction_input__descriptor, input->items, input->count, &jobs->input, error);
  if (message && message->n_primes && message->n_primes == message->n_denominator &&
      message->values_in_a_job && message->value_count <= UINT32_MAX) {
    jobs->table =
        (ResidueTable){message->n_primes, message->value_count, message->primes, message->denominator, NULL};
    jobs->values_in_a_job = message->values_in_a_job;
    return jobs;
  }
  if (message)
    malformed(error, "the residues do not fit their primes");
  close_input(jobs);
  return NULL;
}

static void encode_numerators(void *state, JobRange range, Bytes *out) {
  const FractionJobs *jobs = state;
  ValueRange values = values_of(jobs, range);
  encode_residues(residues_of(jobs, values.first), values.count * jobs->table.prime_count, out);
}

static bool decode_numerators(void *state, JobRange range, const Bytes *bytes, Error *error) {
  FractionJobs *jobs = state;
  if (range.first >= count_jobs(jobs) || range.count > count_jobs(jobs) - range.first)
    return malformed(error, "there is no such fraction");
  ValueRange values = values_of(jobs, range);
  arena_release(&jobs->range);
  jobs->first_value = values.first;
  jobs->table.numerators =
      (Residue *)decode_residues(bytes, values.count * jobs->table.prime_count, &jobs->range, error);
  return jobs->table.numerators != NULL;
}

// Residues of which one is wrong give an integer about as long as the product of the primes.
static bool recover(FractionJobs *jobs, const Residue *residues, mpz_ptr integer) {
  combine_residues(&jobs->tree, residues, integer);
  return mpz_sizeinbase(integer, 2) + CHECKED_BITS <= mpz_sizeinbase(jobs->tree.products, 2);
}

static bool prepare(FractionJobs *jobs) {
  const ResidueTable *table = &jobs->table;
  if (jobs->tree.count)
    return true;
  for (size_t i = 0; i < table->prime_count; i++)
    if (table->primes[i] < 2)
      return false;
  if (remaindering_init(&jobs->tree, table->primes, table->prime_count) &&
      recover(jobs, table->denominator, jobs->denominator) && mpz_sgn(jobs->denominator))
    return true;
  remaindering_release(&jobs->tree);
  return false;
}

static void pack_in_lowest_terms(mpz_ptr numerators, size_t count, mpz_srcptr denominator,
                                 NumberPacker *packer) {
  mpz_t shared, divisor;
  mpz_init_set_ui(shared, 1);
  mpz_init(divisor);
  for (mpz_ptr numerator = numerators; numerator < numerators + count; numerator++)
    if (mpz_sgn(numerator)) {
      mpz_mul(shared, shared, numerator);
      mpz_mod(shared, shared, denominator);
    }
  mpz_gcd(shared, shared, denominator);
  for (mpz_ptr numerator = numerators; numerator < numerators + count; numerator++) {
    mpz_gcd(divisor, numerator, mpz_sgn(numerator) ? shared : denominator);
    mpz_divexact(numerator, numerator, divisor);
    pack_integer(packer, numerator);
    mpz_divexact(divisor, denominator, divisor);
    pack_integer(packer, divisor);
  }
  mpz_clears(shared, divisor, NULL);
}

static bool pack_job(FractionJobs *jobs, size_t job, NumberPacker *packer) {
  ValueRange values = values_of(jobs, (JobRange){job, 1});
  mpz_ptr numerators = integers_new(values.count);
  bool is_sound = true;
  for (size_t i = 0; is_sound && i < values.count; i++)
    is_sound = recover(jobs, residues_of(jobs, values.first + i), numerators + i);
  if (is_sound)
    pack_in_lowest_terms(numerators, values.count, jobs->denominator, packer);
  integers_free(numerators, values.count);
  return is_sound;
}

static bool make_fractions(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)context;
  NumberPacker packer = {0};
  bool is_sound = prepare(state);
  for (size_t i = 0; is_sound && i < range.count; i++)
    is_sound = pack_job(state, range.first + i, &packer);
  Arena arena = {0};
  pack_message(&finish_numbers(&packer, &arena)->base, results);
  arena_release(&arena);
  return is_sound || malformed(error, "the residues of an exact answer disagree");
}

static bool merge_fractions(void *state, JobRange range, const JobContext *context, const Bytes *results,
                            Error *error) {
  (void)context;
  FractionJobs *jobs = state;
  ValueRange values = values_of(jobs, range);
  Arena arena = {0};
  NumberUnpacker unpacker = {
      .message = unpack_message(&pnk__numbers__descriptor, results->items, results->count, &arena, error)};
  size_t done = 0;
  for (mpq_srcptr fraction;
       unpacker.message && done < values.count && (fraction = unpack_fraction(&unpacker));)
    mpq_set(jobs->fractions + values.first + done++, fraction);
  bool is_valid = unpacker.message && ((done == values.count && has_unpacked_all(&unpacker)) ||
                                       malformed(error, "the fractions do not fit their jobs"));
  arena_release(&arena);
  return is_valid;
}

const JobKind FRACTION_JOBS = {.name = "fraction",
                               .noun = "job",
                               .encode_input = encode_input,
                               .open = open_input,
                               .close = close_input,
                               .encode_jobs = encode_numerators,
                               .decode_jobs = decode_numerators,
                               .run = make_fractions,
                               .merge = merge_fractions};

bool find_lowest_terms(const ResidueTable *table, const Runner *runner, Rationals *rationals,
                       Rational *numbers, Error *error) {
  size_t count = table->value_count;
  // Beside a crowd the master only serves, and a cached job must suit a run on any number of ranks.
  size_t ranks = runner->has_cache ? 1 : runner_ranks(runner);
  size_t share = count / (ranks - (ranks > CROWD)) + 1;
  size_t jobs_of_a_rank = (share + MOST_FRACTIONS_IN_A_JOB - 1) / MOST_FRACTIONS_IN_A_JOB;
  FractionJobs jobs = {*table, (share + jobs_of_a_rank - 1) / jobs_of_a_rank,
                       .fractions = allocate(count, sizeof(mpq_t))};
  mpz_init(jobs.denominator);
  for (size_t i = 0; i < count; i++)
    mpq_init(jobs.fractions + i);
  bool is_found = run_round(runner, &(Round){&FRACTION_JOBS, &jobs, .count = count_jobs(&jobs)}, error);
  // In this order, and not as they came, so that the handles are the same on any number of ranks.
  for (size_t i = 0; i < count; i++) {
    numbers[i] = rational_intern(rationals, jobs.fractions + i);
    mpq_clear(jobs.fractions + i);
  }
  free(jobs.fractions);
  release_jobs(&jobs);
  return is_found;
}
