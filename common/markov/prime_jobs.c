#include "common/markov/prime_jobs.h"

#include "common/markov/residue_wire.h"
#include "common/wire/packing.h"

typedef struct {
  ResidueSolver *solver;
  mpz_srcptr multiple;
  ResidueTable *table; // on the master
} PrimeJobs;

// What a worker holds.
typedef struct {
  PrimeJobs jobs;
  ResidueSystem system;
  ResidueSolver solver;
  mpz_t multiple;
} Replica;

enum { PRIME_WORD, DENOMINATOR_WORD, FIRST_NUMERATOR_WORD };

// A probability's numerator is at most M. That of a mean number of steps may be larger by the square of the
// number of states.
size_t count_primes(double bits_of_multiple) {
  enum { BITS_OF_A_MEAN = 60 };
  return (size_t)((bits_of_multiple + BITS_OF_A_MEAN + CHECKED_BITS) / (PRIME_BITS - 0.01)) + 1;
}

static void encode_input(void *state, Bytes *out) {
  const PrimeJobs *jobs = state;
  encode_residue_system(jobs->solver->system, jobs->multiple, out);
}

static void close_replica(void *state) {
  Replica *replica = state;
  residue_solver_release(&replica->solver);
  residue_system_release(&replica->system);
  mpz_clear(replica->multiple);
  free(replica);
}

static void *open_replica(const Bytes *input, Error *error) {
  Replica *replica = allocate_zeroed(1, sizeof *replica);
  mpz_init(replica->multiple);
  if (!decode_residue_system(input, &replica->system, replica->multiple, error)) {
    close_replica(replica);
    return NULL;
  }
  replica->solver = residue_solver_new(&replica->system);
  replica->jobs = (PrimeJobs){&replica->solver, replica->multiple, NULL};
  return replica;
}

static void write_solution(const PrimeJobs *jobs, Residue *words) {
  const ResidueSolver *solver = jobs->solver;
  uint64_t prime = words[PRIME_WORD] = solver->modulus.prime;
  Residue denominator = words[DENOMINATOR_WORD] =
      residue_product(mpz_fdiv_ui(jobs->multiple, prime), solver->determinant, prime);
  words += FIRST_NUMERATOR_WORD;
  FOR_EACH (place, solver->system->wanted)
    for (size_t side = 0; side < solver->system->exits.count; side++)
      *words++ = residue_product(value_at(solver, *place, side), denominator, prime);
}

static size_t words_of_a_job(const PrimeJobs *jobs) {
  return FIRST_NUMERATOR_WORD + count_values(jobs->solver->system);
}

static bool solve_for_primes(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)context;
  PrimeJobs *jobs = state;
  if (range.first > MOST_PRIME_RANGES || range.count > MOST_PRIME_RANGES - range.first)
    return malformed(error, "there is no such prime");
  Residue *words = allocate(range.count, words_of_a_job(jobs) * sizeof *words);
  size_t done = 0;
  while (done < range.count && solve_in_prime_range(jobs->solver, range.first + done))
    write_solution(jobs, words + words_of_a_job(jobs) * done++);
  if (done == range.count)
    encode_residues(words, range.count * words_of_a_job(jobs), results);
  free(words);
  return done == range.count || malformed(error, "a system is singular");
}

static bool merge_residues(void *state, JobRange range, const JobContext *context, const Bytes *results,
                           Error *error) {
  (void)context;
  PrimeJobs *jobs = state;
  ResidueTable *table = jobs->table;
  Arena arena = {0};
  size_t width = words_of_a_job(jobs);
  const Residue *words = decode_residues(results, range.count * width, &arena, error);
  for (size_t i = 0; words && i < range.count; i++) {
    table->primes[range.first + i] = words[i * width + PRIME_WORD];
    table->denominator[range.first + i] = words[i * width + DENOMINATOR_WORD];
    for (size_t value = 0; value < table->value_count; value++)
      table->numerators[value * table->prime_count + range.first + i] =
          words[i * width + FIRST_NUMERATOR_WORD + value];
  }
  arena_release(&arena);
  return words != NULL;
}

const JobKind PRIME_JOBS = {.name = "prime",
                            .noun = "prime",
                            .encode_input = encode_input,
                            .open = open_replica,
                            .close = close_replica,
                            .run = solve_for_primes,
                            .merge = merge_residues,
                            .phase = "solving"};

bool find_residues(ResidueSolver *solver, mpz_srcptr multiple, const Runner *runner, ResidueTable *table,
                   Error *error) {
  size_t primes = count_primes((double)mpz_sizeinbase(multiple, 2));
  size_t values = count_values(solver->system);
  *table = (ResidueTable){primes, values, allocate(primes, sizeof(uint64_t)),
                          allocate(primes, sizeof(Residue)), allocate(values, primes * sizeof(Residue))};
  PrimeJobs jobs = {solver, multiple, table};
  return run_round(runner, &(Round){&PRIME_JOBS, &jobs, .count = primes}, error);
}

void residue_table_release(ResidueTable *table) {
  free(table->primes);
  free(table->denominator);
  free(table->numerators);
}
