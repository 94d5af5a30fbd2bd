#include "common/availability/service_levels.h"

#include "common/availability/question_jobs.h"

#include <sys/param.h>

// Each answer has a table of its own, so only this many are kept at once.
enum { ROWS_ASKED_TOGETHER = 4096 };

typedef struct {
  const AvailabilityQuestion *question;
  Availability *answer;
  PairList *list;
  bool wants_cuts; // or else verdicts
} Inquiry;

void pair_list_release(PairList *list) {
  FOR_EACH (cut, list->cuts)
    RELEASE(cut->risks);
  RELEASE(list->cuts);
  RELEASE(list->rows);
}

typedef struct {
  PairSource source;
  Target target;
} LonePair;

// It borrows `pair`, which it fills in.
static AvailabilityQuestion question_of_row(const Inquiry *inquiry, const PairRow *row, LonePair *pair) {
  AvailabilityQuestion question = *inquiry->question;
  const Target *target = &question.targets.items[row->target];
  *pair = (LonePair){{row->source, RATIONAL_ONE},
                     {target->switches, .source_count = 1, .prefix = target->prefix}};
  question.within = bound_of_target(&question, target);
  question.sources = (PairSources){.items = &pair->source, .count = 1};
  question.targets.items = &pair->target;
  question.targets.count = 1;
  question.allowed = inquiry->wants_cuts ? NO_RATIONAL : row->allowed;
  question.cut_count = question.only_cuts = inquiry->wants_cuts;
  question.saving_count = question.lists_pairs = false;
  return question;
}

static void take_answer(const Inquiry *inquiry, PairRow *row, const AvailabilityQuestion *question,
                        Availability *own) {
  Availability *whole = inquiry->answer;
  whole->stop = MAX(whole->stop, own->stop);
  if (!is_answered(own))
    return;
  if (own->cuts.count) {
    Cut cut = POP(own->cuts);
    cut.probability = rational_intern(whole->rationals, rational_value(own->rationals, cut.probability));
    row->cut = (uint32_t)inquiry->list->cuts.count;
    PUSH(inquiry->list->cuts, cut);
  }
  if (inquiry->wants_cuts)
    return;
  row->verdict = judge_requirement(question, own);
  Interval *interval = &whole->by_pair.items[row->pair];
  if (own->max.upper - own->max.lower < interval->upper - interval->lower)
    *interval = adopt_interval(whole, own, own->max);
}

static bool ask_about_rows(const Inquiry *inquiry, IndexList rows, const Runner *runner, Error *error) {
  AvailabilityQuestion *questions = allocate(rows.count, sizeof *questions);
  LonePair *pairs = allocate(rows.count, sizeof *pairs);
  Availability *answers = allocate_zeroed(rows.count, sizeof *answers);
  for (size_t i = 0; i < rows.count; i++)
    questions[i] = question_of_row(inquiry, &inquiry->list->rows.items[rows.items[i]], &pairs[i]);
  bool done = answer_questions((QuestionList){questions, rows.count, false}, runner, answers, error);
  for (size_t i = 0; i < rows.count; i++) {
    take_answer(inquiry, &inquiry->list->rows.items[rows.items[i]], &questions[i], &answers[i]);
    availability_release(&answers[i]);
  }
  free(questions);
  free(pairs);
  free(answers);
  return done;
}

static bool inquire(Inquiry inquiry, IndexList rows, const Runner *runner, Error *error) {
  bool done = true;
  for (size_t first = 0; done && first < rows.count && !is_called_off(inquiry.answer->stop);
       first += ROWS_ASKED_TOGETHER)
    done = ask_about_rows(&inquiry,
                          (IndexList){rows.items + first, MIN(rows.count - first, ROWS_ASKED_TOGETHER)},
                          runner, error);
  return done;
}

bool judge_pairs(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                 PairList *list, Error *error) {
  Handles open = {0};
  FOR_EACH (row, list->rows) {
    row->verdict = row->allowed == NO_RATIONAL
                       ? REQUIREMENT_MET
                       : judge_interval(answer->rationals, answer->by_pair.items[row->pair], row->allowed);
    if (row->verdict == REQUIREMENT_MET || row->verdict == REQUIREMENT_MISSED)
      continue;
    row->verdict = REQUIREMENT_OPEN;
    PUSH(open, (uint32_t)(row - list->rows.items));
  }
  bool done = inquire((Inquiry){question, answer, list, false}, view_list(open), runner, error);
  RELEASE(open);
  return done;
}

bool find_cuts_of_pairs(const AvailabilityQuestion *question, const Runner *runner, IndexList rows,
                        Availability *answer, PairList *list, Error *error) {
  return inquire((Inquiry){question, answer, list, true}, rows, runner, error);
}
