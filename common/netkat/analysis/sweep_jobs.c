#include "common/netkat/analysis/sweep_jobs.h"

#include "common/netkat/analysis/program_wire.h"

typedef struct {
  const ProgramQuestion *question;
  ProgramAnswer *answers;         // on the master
  DecodedProgramQuestion decoded; // on a worker
} SweepJobs;

char *describe_combination(const ProgramQuestion *question, size_t combination) {
  Settings settings = settings_of(question, combination);
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  const char *separator = "";
  for (size_t i = 0; i < settings.count; i++)
    if (question->constants.items[i].is_swept) {
      fprintf(out, "%s%s=%s", separator, settings.items[i].name, settings.items[i].value);
      separator = ", ";
    }
  close_memory_stream(out);
  free((void *)settings.items);
  return text;
}

bool name_combination(const ProgramQuestion *question, size_t combination, Error *error) {
  char *constants = describe_combination(question, combination);
  error_prefix(error, "with %s: ", constants);
  free(constants);
  return false;
}

bool answer_combination(const ProgramQuestion *question, size_t combination, Engine *engine,
                        ProgramAnswer *answer, Error *error) {
  ProgramFile file = {0};
  bool done = open_program_file(question, combination, &file, error) &&
              answer_program(question, combination, &file, engine, answer, error);
  program_file_release(&file);
  return done || name_combination(question, combination, error);
}

static void encode_input(void *state, Bytes *out) {
  encode_program_question(((SweepJobs *)state)->question, out);
}

static void close_input(void *state) {
  decoded_program_question_release(&((SweepJobs *)state)->decoded);
  free(state);
}

static void *open_input(const Bytes *input, Error *error) {
  SweepJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  jobs->question = &jobs->decoded.question;
  if (decode_program_question(input, &jobs->decoded, error))
    return jobs;
  close_input(jobs);
  return NULL;
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  const ProgramQuestion *question = ((SweepJobs *)state)->question;
  Engine engine = {.runner = &IN_PROCESS, .is_baseline = question->is_baseline};
  bool done = true;
  for (size_t job = range.first; done && job < range.first + range.count; job++) {
    ProgramAnswer answer = {0};
    context->at_hand = (JobRange){job, 1};
    done = answer_combination(question, job, &engine, &answer, error);
    if (done)
      encode_program_answer(&answer, results);
    program_answer_release(&answer);
  }
  context->stats.merge_seconds = engine.times.merge;
  context->stats.solve_seconds = engine.times.solve;
  return done;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  SweepJobs *jobs = state;
  return decode_program_answers(jobs->question, results, jobs->answers + range.first, range.count, error);
}

const JobKind SWEEP_JOBS = {.name = "sweep",
                            .noun = "task",
                            .encode_input = encode_input,
                            .open = open_input,
                            .close = close_input,
                            .run = run,
                            .merge = merge};

bool run_sweep_jobs(const ProgramQuestion *question, const Runner *runner, ProgramAnswer *answers,
                    Error *error) {
  SweepJobs jobs = {.question = question, .answers = answers};
  return run_round(runner, &(Round){&SWEEP_JOBS, &jobs, .count = count_combinations_of_constants(question)},
                   error);
}
