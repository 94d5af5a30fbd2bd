#include "common/availability/question_jobs.h"

#include "common/availability/answer_wire.h"
#include "common/availability/engine_choice.h"
#include "common/availability/question_wire.h"
#include "common/wire/packing.h"
#include "proto/questions.pb-c.h"

// A question is sent as its pairs, and the number of a model: the first question that is otherwise the same.
typedef struct {
  bool lists_switches;
  // On the master.
  const AvailabilityQuestion *questions;
  Availability *answers;
  Handles models;     // as questions
  uint32_t *model_of; // by question
  // On a worker.
  Arena input_arena, range_arena;
  const Pnk__QuestionModels *input;
  const Pnk__QuestionJobs *range;
  size_t first_of_range;
} QuestionJobs;

static void encode_input(void *state, Bytes *out) {
  const QuestionJobs *jobs = state;
  VECTOR(ProtobufCBinaryData) models = {0};
  FOR_EACH (model, jobs->models) {
    Bytes bytes = {0};
    encode_question(&jobs->questions[*model], true, &bytes);
    PUSH(models, {bytes.count, bytes.items});
  }
  Pnk__QuestionModels message = PNK__QUESTION_MODELS__INIT;
  message.lists_switches = jobs->lists_switches;
  LEND(message, models, models);
  pack_message(&message.base, out);
  FOR_EACH (model, models)
    free(model->data);
  RELEASE(models);
}

static void close_input(void *state) {
  QuestionJobs *jobs = state;
  arena_release(&jobs->input_arena);
  arena_release(&jobs->range_arena);
  free(jobs);
}

static void *open_input(const Bytes *input, Error *error) {
  QuestionJobs *jobs = allocate_zeroed(1, sizeof *jobs);
  jobs->input = unpack_message(&pnk__question_models__descriptor, input->items, input->count,
                               &jobs->input_arena, error);
  if (!jobs->input) {
    close_input(jobs);
    return NULL;
  }
  jobs->lists_switches = jobs->input->lists_switches;
  return jobs;
}

static void encode_jobs(void *state, JobRange range, Bytes *out) {
  const QuestionJobs *jobs = state;
  for (size_t job = range.first; job < range.first + range.count; job++) {
    Handles sources = {0}, targets = {0};
    flatten_pairs(&jobs->questions[job], &sources, &targets);
    Pnk__QuestionJob message = PNK__QUESTION_JOB__INIT;
    message.model = jobs->model_of[job];
    LEND(message, sources, sources);
    LEND(message, targets, targets);
    PACK_LIST_ITEM(Pnk__QuestionJobs, PNK__QUESTION_JOBS__INIT, jobs, &message, out);
    RELEASE(sources);
    RELEASE(targets);
  }
}

static bool decode_jobs(void *state, JobRange range, const Bytes *bytes, Error *error) {
  QuestionJobs *jobs = state;
  arena_release(&jobs->range_arena);
  jobs->first_of_range = range.first;
  jobs->range =
      unpack_message(&pnk__question_jobs__descriptor, bytes->items, bytes->count, &jobs->range_arena, error);
  bool is_valid = jobs->range && jobs->range->n_jobs == range.count;
  for (size_t i = 0; is_valid && i < range.count; i++)
    is_valid = jobs->range->jobs[i]->model < jobs->input->n_models;
  return is_valid || malformed(error, "questions that do not fit their range");
}

static bool answer_here(const QuestionJobs *jobs, const AvailabilityQuestion *question, JobContext *context,
                        Availability *answer, Error *error) {
  Runner runner = in_process_runner(context->budget);
  bool done = answer_question(question, &runner, (Observer){0}, answer, error);
  if (!jobs->lists_switches)
    RELEASE(answer->by_switch);
  return done;
}

static bool answer_and_encode(const QuestionJobs *jobs, const AvailabilityQuestion *question,
                              JobContext *context, Bytes *results, Error *error) {
  Availability answer = {0};
  bool done = answer_here(jobs, question, context, &answer, error);
  if (done)
    encode_answer(&answer, results);
  availability_release(&answer);
  return done;
}

static bool run_sent_job(const QuestionJobs *jobs, size_t job, JobContext *context, Bytes *results,
                         Error *error) {
  const Pnk__QuestionJob *sent = jobs->range->jobs[job - jobs->first_of_range];
  ProtobufCBinaryData model = jobs->input->models[sent->model];
  DecodedQuestion decoded;
  bool done = decode_question(model.data, model.len, &decoded, error) &&
              (replace_pairs(&decoded.question, (Handles){sent->sources, sent->n_sources, 0},
                             (Handles){sent->targets, sent->n_targets, 0}) ||
               malformed(error, "pairs that do not fit their topology")) &&
              answer_and_encode(jobs, &decoded.question, context, results, error);
  decoded_question_release(&decoded);
  return done;
}

static bool run(void *state, JobRange range, JobContext *context, Bytes *results, Error *error) {
  const QuestionJobs *jobs = state;
  bool done = true;
  for (size_t job = range.first; done && job < range.first + range.count; job++) {
    context->at_hand = (JobRange){job, 1};
    done = jobs->questions ? answer_and_encode(jobs, &jobs->questions[job], context, results, error)
                           : run_sent_job(jobs, job, context, results, error);
  }
  return done;
}

static bool merge(void *state, JobRange range, const JobContext *context, const Bytes *results,
                  Error *error) {
  (void)context;
  QuestionJobs *jobs = state;
  return decode_answers(results, jobs->questions + range.first, range.count, jobs->answers + range.first,
                        error);
}

const JobKind QUESTION_JOBS = {.name = "availability-question-4",
                               .noun = "question",
                               .encode_input = encode_input,
                               .open = open_input,
                               .close = close_input,
                               .encode_jobs = encode_jobs,
                               .decode_jobs = decode_jobs,
                               .run = run,
                               .merge = merge};

static uint32_t find_model(QuestionJobs *jobs, size_t job) {
  const AvailabilityQuestion *question = &jobs->questions[job];
  for (uint32_t model = 0; model < jobs->models.count; model++) {
    const AvailabilityQuestion *known = &jobs->questions[jobs->models.items[model]];
    if (known->scheme == question->scheme && known->risks == question->risks &&
        known->within == question->within && known->allowed == question->allowed)
      return model;
  }
  PUSH(jobs->models, (uint32_t)job);
  return (uint32_t)jobs->models.count - 1;
}

bool answer_questions(QuestionList questions, const Runner *runner, Availability *answers, Error *error) {
  QuestionJobs jobs = {questions.lists_switches, questions.items, answers,
                       .model_of = allocate(questions.count, sizeof(uint32_t))};
  for (size_t job = 0; job < questions.count; job++)
    jobs.model_of[job] = find_model(&jobs, job);
  bool done = run_round(runner, &(Round){&QUESTION_JOBS, &jobs, questions.count, .may_stop = true}, error);
  for (size_t job = 0; done && job < questions.count; job++)
    if (!is_answered(&answers[job]) || answers[job].stop == STOP_CANCELLED)
      answers[job].stop = poll_budget(&runner->budget);
  free(jobs.model_of);
  RELEASE(jobs.models);
  return done;
}
