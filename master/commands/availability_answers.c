#include "master/commands/availability_answers.h"

#include "common/availability/engine_choice.h"
#include "common/availability/question_jobs.h"
#include "common/availability/summary.h"
#include "common/base/tuning.h"
#include "master/commands/exit_answers.h"
#include "master/output/availability/interval_text.h"

// What a job may keep without --max-memory. It is no share of the machine, so that the place where a run
// stops is the same everywhere.
#define DEFAULT_MEMORY ((size_t)1 << 30)

// The allocator's padding, and the block that an arena takes before it is seen to be too large.
#define RESERVED_MEMORY ((size_t)64 << 20)

// The other half is for the network, the results, and tables while they grow.
static size_t memory_for_a_job(size_t max_memory) {
  if (max_memory == SIZE_MAX)
    return DEFAULT_MEMORY;
  return max_memory > 2 * RESERVED_MEMORY ? (max_memory - RESERVED_MEMORY) / 2 : max_memory / 8;
}

void limit_job_memory(Session *session, AvailabilityRequest *request) {
  FOR_EACH (task, request->tasks)
    task->question.memory = memory_for_a_job(cluster_runner(session->cluster)->budget.memory);
}

static void show_interval(void *cluster, const Availability *so_far, bool searches_cuts) {
  if (searches_cuts)
    cluster_set_phase(cluster, "searching for cuts");
  char *text = format_string("unavailability %s, worst %s", interval_text(so_far->mean).text,
                             interval_text(so_far->max).text);
  cluster_show_status(cluster, text);
  free(text);
}

static bool answer_in_turn(Session *session, AvailabilityRequest *request) {
  const Runner *runner = cluster_runner(session->cluster);
  bool done = true;
  for (size_t i = 0; done && i < request->tasks.count; i++) {
    AvailabilityTask *task = &request->tasks.items[i];
    cluster_set_phase(session->cluster, "searching");
    done = answer_question(&task->question, runner, (Observer){show_interval, session->cluster},
                           &task->answer, &session->error);
    cluster_show_status(session->cluster, NULL);
  }
  return done;
}

static bool answer_side_by_side(Session *session, AvailabilityRequest *request) {
  size_t count = request->tasks.count;
  AvailabilityQuestion *questions = allocate(count, sizeof *questions);
  Availability *answers = allocate_zeroed(count, sizeof *answers);
  for (size_t i = 0; i < count; i++)
    questions[i] = request->tasks.items[i].question;
  cluster_set_phase(session->cluster, "searching");
  bool done = answer_questions((QuestionList){questions, count, request->shows_switches},
                               cluster_runner(session->cluster), answers, &session->error);
  for (size_t i = 0; i < count; i++) {
    if (!is_answered(&answers[i]))
      summarise_ignorance(&questions[i], request->shows_switches, &answers[i]);
    request->tasks.items[i].answer = answers[i];
  }
  free(questions);
  free(answers);
  return done;
}

// A question about all pairs has rounds enough for every rank. The ranks play no part in the choice, so that
// a run can be resumed on others.
static bool has_many_small_questions(const AvailabilityRequest *request) {
  return request->tasks.count >= MANY_TASKS && has_destination(request->tasks.items);
}

bool answer_tasks(Session *session, AvailabilityRequest *request) {
  bool done = (has_many_small_questions(request) ? answer_side_by_side : answer_in_turn)(session, request);
  FOR_EACH (task, request->tasks)
    done = done &&
           judge_pairs(&task->question, cluster_runner(session->cluster), &task->answer, &task->pairs,
                       &session->error) &&
           answer_for_exits(session, task);
  return done;
}
