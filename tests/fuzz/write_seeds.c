// Writes valid binary messages into the current folder, for the wire and cache targets to start from.
#include "common/base/output.h"
#include "common/jobs/batch.h"
#include "common/jobs/notice.h"
#include "common/jobs/reply.h"
#include "common/netkat/analysis/program_wire.h"
#include "common/netkat/compile/arm_wire.h"
#include "common/netkat/wire/saved.h"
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
  encode_arms(encoder, tables.programs, jobs, SEED_JOBS, &message);
  write_seed("arms", round, &message);
  Compiler *compiler = compiler_new(tables.programs, (CompilerOptions){.precision = EXACT});
  encode_compiler_settings(compiler, &message);
  compiler_free(compiler);
  write_seed("settings", round, &message);
  encode_diagrams(encoder, tables.diagrams, NULL, results, SEED_JOBS, &message);
  write_seed("results", round, &message);
  save_diagram(&(SavedDiagram){tables.diagrams, results[0], .precision = EXACT}, &message);
  Pnk__SavedFile *file = pnk__saved_file__unpack(NULL, message.count, message.items);
  write_seed("saved", round, &message);
  message = copy_input(file->content.data, file->content.len);
  write_seed("unsealed", round, &message);
  pnk__saved_file__free_unpacked(file, NULL);
  encode_diagrams(encoder, tables.diagrams, &tables.fields, results, 1, &message);
  encode_cache_entry(cache_key_of(&round, sizeof round), &message, &entry);
  write_seed("diagram", round, &message);
  write_seed("entry", round, &entry);
  encoder_free(encoder);
  tables_release(&tables);
}

static void write_message_seeds(void) {
  Bytes message = {0};
  Bytes text = {(uint8_t *)"text", 4, 4};
  encode_batch(&(Batch){.part_size = 1, .count = 1, .ranges = &(JobRange){0, 1}, .descriptions = &text},
               &message);
  write_seed("batch", 0, &message);
  ReplyPart part = {.jobs = {0, 1}, .results = text};
  encode_reply(&(Reply){&part, 1, {STATUS_RUN_FAILED, "failure"}, .failed_job = 1}, &message);
  write_seed("reply", 0, &message);
  encode_notice((Notice){"host", 1, "fault", false}, &message);
  write_seed("notice", 0, &message);
}

static void write_sweep_seeds(ProgramQuery query) {
  ProgramQuestion question = {
      .query = query,
      .path = "",
      .programs = {"main"},
      .precision = EXACT,
      .source = "field f : 0..2 let main = f <- 1; cost 2; (f <- f + 1 +[1/3] drop) check main == skip"};
  ProgramFile file = {0};
  ProgramAnswer answer = {0};
  Error error = {0};
  bool answered = open_program_file(&question, 0, &file, &error) &&
                  answer_program(&question, 0, &file, &(Engine){.runner = &IN_PROCESS}, &answer, &error);
  require(answered, error.message);
  question.files = &file.module.files;
  Bytes message = {0};
  encode_program_question(&question, &message);
  write_seed("question", query, &message);
  encode_program_answer(&answer, &message);
  write_seed("answer", query, &message);
  program_answer_release(&answer);
  program_file_release(&file);
}

int main(void) {
  for (unsigned round = 0; round < ROUNDS; round++)
    write_job_seeds(round);
  write_message_seeds();
  write_sweep_seeds(ASKS_OUTPUTS);
  write_sweep_seeds(ASKS_CHECKS);
  return 0;
}
