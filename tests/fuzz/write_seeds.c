// Writes valid binary messages into the current folder, for the wire and cache targets to start from.
#include "common/base/output.h"
#include "common/wire/batch.h"
#include "common/wire/notice.h"
#include "common/wire/reply.h"
#include "common/wire/saved.h"
#include "master/cluster/cache_entry.h"
#include "proto/pnk.pb-c.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/tables.h"

enum { ROUNDS = 8, DEPTH = 3 };

// Empties `message`.
static void write_seed(const char *kind, unsigned round, Bytes *message) {
  char *path = format_string("%s-%u", kind, round);
  Error error = {0};
  bool written = write_output(path, message->items, message->count, &error);
  require(written, error.message);
  free(path);
  RELEASE(*message);
}

static Fdd random_diagram(Generator *generator, Diagrams *diagrams, Field field) {
  if (field == FIRST_USER_FIELD + DEPTH) {
    Rational chance = random_chance(generator);
    Field assigned = random_field(generator);
    Outcome outcomes[] = {{ACTION_DROP, chance},
                          {action_of(&diagrams->actions, assigned, random_value(generator)),
                           rational_complement(diagrams->rationals, chance)}};
    return fdd_leaf(diagrams, outcomes, LENGTH(outcomes));
  }
  Branch branch = {random_value(generator), random_diagram(generator, diagrams, field + 1)};
  return fdd_branch(diagrams, field, &branch, 1, random_diagram(generator, diagrams, field + 1));
}

static void write_job_seeds(unsigned round) {
  Tables tables = tables_new();
  Generator generator = {tables.programs, {round}, SEED_FIELDS, 3};
  Encoder *encoder = encoder_new();
  Job jobs[SEED_JOBS];
  Fdd results[SEED_JOBS];
  for (size_t i = 0; i < SEED_JOBS; i++) {
    Program program = random_program(&generator, DEPTH);
    jobs[i] = (Job){program, program_facts(tables.programs, program).writes};
    results[i] = random_diagram(&generator, tables.diagrams, FIRST_USER_FIELD);
  }
  Bytes message = {0};
  Bytes entry = {0};
  encode_job_batch(encoder, (BatchHeader){.count = SEED_JOBS},
                   (JobTables){.programs = tables.programs, .diagrams = tables.diagrams}, jobs, &message);
  write_seed("jobs", round, &message);
  Reply reply = {.count = SEED_JOBS, .seconds = (double[SEED_JOBS]){0}, .results = results};
  encode_reply(encoder, &reply, tables.diagrams, &message);
  write_seed("results", round, &message);
  save_diagram(tables.diagrams, results[0], &message, EXACT);
  Pnk__SavedFile *file = pnk__saved_file__unpack(NULL, message.count, message.items);
  write_seed("saved", round, &message);
  message = copy_input(file->content.data, file->content.len);
  write_seed("unsealed", round, &message);
  pnk__saved_file__free_unpacked(file, NULL);
  encode_diagram(encoder, tables.diagrams, &tables.fields, results[0], &message);
  encode_cache_entry(cache_key_of(&round, sizeof round), &message, &entry);
  write_seed("diagram", round, &message);
  write_seed("entry", round, &entry);
  encoder_free(encoder);
  tables_release(&tables);
}

static void write_sweep_seeds(void) {
  Bytes message = {0};
  encode_task_batch((BatchHeader){.count = 1}, &(Bytes){(uint8_t *)"sweep", 5, 5}, &message);
  write_seed("tasks", 0, &message);
  Encoder *encoder = encoder_new();
  Reply reply = {1, (double[]){0}, .texts = (char *[]){"answer"}, .arms = (uint64_t[]){1},
                 .failure = {STATUS_RUN_FAILED, "failure"}};
  encode_reply(encoder, &reply, NULL, &message);
  write_seed("answers", 0, &message);
  encoder_free(encoder);
  encode_notice((Notice){"host", 1, "fault"}, &message);
  write_seed("notice", 0, &message);
}

int main(void) {
  for (unsigned round = 0; round < ROUNDS; round++)
    write_job_seeds(round);
  write_sweep_seeds();
  return 0;
}
