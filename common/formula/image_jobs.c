#include "common/formula/image_jobs.h"

#include "common/markov/residue_wire.h"
#include "common/wire/packing.h"
#include "proto/residues.pb-c.h"

// A result is these words, and then the coefficients.
enum { PRIME_WORD, NUMERATOR_LENGTH_WORD, LENGTH_WORD, HEADER_WORDS };

static void encode_input(void *state, Bytes *out) {
  encode_polynomial_system(&((ImageJobs *)state)->system, out);
}

void image_jobs_release(ImageJobs *jobs) {
  power_series_free(jobs->finder.series);
  polynomial_system_release(&jobs->system);
  FOR_EACH (image, jobs->images)
    RELEASE(image->coefficients);
  RELEASE(jobs->images);
}

static void close_input(void *state) {
  image_jobs_release(state);
  free(state);
}

static void *open_input(const Bytes *input, Error *error) {
  ImageJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  if (decode_polynomial_system(input, &jobs->system, error) &&
      image_finder_init(&jobs->finder, &jobs->system, error))
    return jobs;
  close_input(jobs);
  return NULL;
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  (void)range;
  encode_residues(&(Residue){((ImageJobs *)state)->first}, 1, out);
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  (void)range;
  Arena arena = {0};
  const Residue *first = decode_residues(bytes, 1, &arena, error);
  ((ImageJobs *)state)->first = first ? *first : 0;
  arena_release(&arena);
  return first != NULL;
}

// The rounds are cut by the number of ranks, which a key must not depend on.
static void encode_key(void *state, size_t job, Bytes *out) {
  ImageJobs *jobs = state;
  if (is_same_key(jobs->identity, (CacheKey){0})) {
    Bytes input = {0};
    encode_input(jobs, &input);
    jobs->identity = cache_key_of(input.items, input.count);
    RELEASE(input);
  }
  encode_residues((Residue[]){jobs->identity.low, jobs->identity.high, jobs->first + job}, 3, out);
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  (void)context;
  ImageJobs *jobs = state;
  Residues words = {0};
  bool done = true;
  for (size_t job = range.first; done && job < range.first + range.count; job++) {
    Image image = {0};
    done = find_image(&jobs->finder, jobs->first + job, &image, error);
    Residue header[HEADER_WORDS] = {image.prime, image.numerator_length, image.coefficients.count};
    APPEND_ITEMS(words, header, LENGTH(header));
    APPEND(words, image.coefficients);
    RELEASE(image.coefficients);
  }
  encode_residues(words.items, words.count, results);
  RELEASE(words);
  return done;
}

static bool is_image(const Residue *words, size_t count) {
  if (count < HEADER_WORDS || words[LENGTH_WORD] > count - HEADER_WORDS ||
      words[NUMERATOR_LENGTH_WORD] >= words[LENGTH_WORD] || words[PRIME_WORD] >> (PRIME_BITS - 1) != 1)
    return false;
  for (size_t i = 0; i < words[LENGTH_WORD]; i++)
    if (words[HEADER_WORDS + i] >= words[PRIME_WORD])
      return false;
  return words[HEADER_WORDS + words[LENGTH_WORD] - 1] != 0;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  ImageJobs *jobs = state;
  Arena arena = {0};
  const Pnk__Residues *message =
      unpack_message(&pnk__residues__descriptor, results->items, results->count, &arena, error);
  size_t used = 0, done = 0;
  for (; message && done < range.count && is_image(message->words + used, message->n_words - used); done++) {
    const Residue *words = message->words + used;
    Image *image = &jobs->images.items[jobs->first + range.first + done];
    image->prime = words[PRIME_WORD];
    image->numerator_length = words[NUMERATOR_LENGTH_WORD];
    image->coefficients.count = 0;
    APPEND_ITEMS(image->coefficients, words + HEADER_WORDS, words[LENGTH_WORD]);
    used += HEADER_WORDS + words[LENGTH_WORD];
  }
  arena_release(&arena);
  return done == range.count || malformed(error, "the image of a formula is malformed");
}

const JobKind IMAGE_JOBS = {.name = "formula-image",
                            .noun = "prime",
                            .encode_input = encode_input,
                            .open = open_input,
                            .close = close_input,
                            .encode_jobs = encode_jobs,
                            .decode_jobs = decode_jobs,
                            .run = run,
                            .merge = merge,
                            .encode_key = encode_key,
                            .phase = "solving"};

bool add_images(ImageJobs *jobs, size_t count, const Runner *runner, Error *error) {
  jobs->first = jobs->images.count;
  for (size_t i = 0; i < count; i++)
    PUSH(jobs->images, {0});
  return run_round(runner, &(Round){&IMAGE_JOBS, jobs, count, .has_same_input = jobs->first > 0}, error);
}
