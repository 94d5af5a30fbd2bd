#include "common/load/question.h"

#include "common/base/numeral.h"
#include "common/load/scenarios.h"

void set_load_risks(LoadQuestion *question, Risks risks) {
  VECTOR(Risk) by_certainty[2] = {0};
  FOR_EACH (risk, risks)
    PUSH(by_certainty[risk->probability == RATIONAL_ONE], *risk);
  if (!by_certainty[1].count) {
    RELEASE(by_certainty[0]);
    question->risks = risks;
    return;
  }
  risks_release(&risks);
  question->risks = risks_from_items(question->topology, by_certainty[0].items, by_certainty[0].count);
  question->outages = risks_from_items(question->topology, by_certainty[1].items, by_certainty[1].count);
}

LinkState *link_state_for(const LoadQuestion *question, const RoutingGraph *graph) {
  LinkState *state = link_state_new(graph, &question->risks);
  link_state_hold_down(state, &question->outages);
  return state;
}

void load_question_release(LoadQuestion *question) {
  risks_release(&question->outages);
  risks_release(&question->risks);
  RELEASE(question->demands);
  RELEASE(question->volumes);
  RELEASE(question->capacities);
}

static uint64_t most_scenarios(const LoadQuestion *question, size_t ranks) {
  // A scenario takes a step for each destination, and one for each 32 links. A step is tens of nanoseconds
  // at the very least, so this is days on a rank, and more likely weeks.
  static const double MOST_STEPS = 1e13;
  size_t steps = 1 + count_targets(&question->demands) + question->topology->links.count / 32;
  double most = MOST_STEPS * (double)ranks / (double)steps;
  return most < 0x1p62 ? (uint64_t)most : (uint64_t)1 << MOST_FAILURES;
}

bool check_scenario_count(const LoadQuestion *question, size_t ranks, Error *error) {
  enum { MOST_DIGITS = 24, ROUNDED_DIGITS = 3 };
  uint64_t most = most_scenarios(question, ranks);
  size_t risk_count = question->risks.count;
  mpq_t count;
  mpq_init(count);
  count_scenarios(mpq_numref(count), risk_count, question->max_failures);
  bool can_end = mpz_cmp_ui(mpq_numref(count), most) <= 0;
  if (!can_end) {
    char *text = mpz_sizeinbase(mpq_numref(count), 10) <= MOST_DIGITS ? format_fraction(count)
                                                                      : format_decimal(count, ROUNDED_DIGITS);
    uint32_t too_many = 0;
    do
      count_scenarios(mpq_numref(count), risk_count, ++too_many);
    while (mpz_cmp_ui(mpq_numref(count), most) <= 0);
    bad_input(
        error,
        "%zu risks make %s scenarios, more than could ever be tried; lower --max-failures to %u or less",
        risk_count, text, too_many - 1);
    free(text);
  }
  mpq_clear(count);
  return can_end;
}
