// The numbering of scenarios, and that an answer does not depend on how its jobs are run.
#include "common/load/load.h"
#include "common/load/load_wire.h"
#include "tests/support/networks.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

TEST(numbers_and_steps_agree_on_every_scenario) {
  mpz_t count;
  mpz_init(count);
  for (uint32_t risk_count = 0; risk_count <= 8; risk_count++)
    for (uint32_t most = 0; most <= 9; most++) {
      Scenarios scenarios = scenarios_new(risk_count, most);
      count_scenarios(count, risk_count, most);
      assert_int_equal(scenarios.count, mpz_get_ui(count));
      bool is_seen[1 << 8] = {0};
      Scenario scenario = {0};
      for (uint64_t number = 0; number < scenarios.count; number++) {
        if (number)
          advance_scenario(&scenarios, &scenario);
        Scenario numbered = scenario_at(&scenarios, number);
        assert_int_equal(numbered.count, scenario.count);
        assert_memory_equal(numbered.risks, scenario.risks, scenario.count * sizeof(RiskIndex));
        unsigned set = 0;
        for (uint32_t i = 0; i < scenario.count; i++)
          set |= 1U << scenario.risks[i];
        assert_true(scenario.count <= most && set < 1U << risk_count && !is_seen[set]);
        is_seen[set] = true;
      }
      scenarios_release(&scenarios);
    }
  mpz_clear(count);
}

// The volumes add up to nearly a limb, so ranks that refine the unit at different times differ in width too.
static LoadQuestion fattree_question(void) {
  Error error = {0};
  Topology *topology = topology_load("fattree:6", NULL, &error);
  Rationals *table = open_table(topology);
  LoadQuestion question = {
      .topology = topology,
      .scheme = scheme_named("ecmp"),
      .risks = risks_of(topology, &(RiskParameters){.cable_fail = rational_fraction(table, 1, 100)}),
      .limit = RATIONAL_ONE,
      .max_failures = 2};
  const uint64_t volume = (uint64_t)1 << 50;
  for (SwitchIndex source = 0; source < 18; source++)
    for (SwitchIndex target = 0; target < 18; target += 3)
      if (source != target)
        PUSH(question.demands, (Demand){source, target, rational_fraction(table, volume + source, 1)});
  demands_normalise(&question.demands, topology, table);
  for (size_t link = 0; link < topology->links.count; link++)
    PUSH(question.capacities, rational_fraction(table, 9 * volume, 1));
  return question;
}

static void assert_same_cause(IndexList a, IndexList b) {
  assert_int_equal(a.count, b.count);
  assert_memory_equal(a.items, b.items, a.count * sizeof *a.items);
}

static void assert_same_number(const LoadAnswer *left, Rational a, const LoadAnswer *right, Rational b) {
  assert_true(mpq_equal(rational_value(left->rationals, a), rational_value(right->rationals, b)));
}

TEST(the_runner_changes_nothing) {
  LoadQuestion question = fattree_question();
  uint32_t number_count = rationals_count(question.topology->rationals);
  LoadAnswer here;
  LoadAnswer there;
  Error error = {0};
  assert_true(answer_load(&question, &IN_PROCESS, &here, &error));
  assert_true(answer_load(&question, &THROUGH_BYTES, &there, &error));
  assert_in_range(here.overloaded_count, 1, here.scenario_count - 1);
  assert_int_equal(here.overloaded_count, there.overloaded_count);
  for (Harm harm = 0; harm < HARM_COUNT; harm++) {
    assert_same_number(&here, here.harms[harm].lower, &there, there.harms[harm].lower);
    assert_same_number(&here, here.harms[harm].upper, &there, there.harms[harm].upper);
  }
  for (size_t i = 0; i < question.topology->links.count; i++) {
    assert_int_equal(here.links[i].link, there.links[i].link);
    assert_same_number(&here, here.links[i].worst.load, &there, there.links[i].worst.load);
    assert_same_cause(here.links[i].cause, there.links[i].cause);
  }
  assert_int_equal(rationals_count(question.topology->rationals), number_count);
  load_answer_release(&here);
  load_answer_release(&there);
  load_question_release(&question);
  topology_free(question.topology);
}

static bool decodes(const LoadQuestion *question, uint32_t max_failures, const Bytes *bytes) {
  Findings findings;
  findings_init(&findings, question, max_failures);
  Error error = {0};
  bool ok = findings_merge(&findings, bytes, &error);
  assert_int_equal(ok, !error.message);
  error_clear(&error);
  findings_release(&findings);
  return ok;
}

TEST(findings_that_do_not_fit_are_refused) {
  LoadQuestion question = fattree_question();
  Findings findings;
  findings_init(&findings, &question, 2);
  offer_peak(&findings, 1, (Limb[]){1}, (IndexList){(RiskIndex[]){0, 1}, 2}, 0);
  Bytes bytes = {0};
  findings_encode(&findings, false, &bytes);
  assert_true(decodes(&question, 2, &bytes));
  assert_false(decodes(&question, 1, &bytes));
  bytes.count--;
  assert_false(decodes(&question, 2, &bytes));

  offer_peak(&findings, 0, (Limb[]){1}, (IndexList){(RiskIndex[]){(RiskIndex)question.risks.count}, 1}, 0);
  bytes.count = 0;
  findings_encode(&findings, false, &bytes);
  assert_false(decodes(&question, 2, &bytes));
  RELEASE(bytes);
  findings_release(&findings);
  load_question_release(&question);
  topology_free(question.topology);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(numbers_and_steps_agree_on_every_scenario),
                                     cmocka_unit_test(the_runner_changes_nothing),
                                     cmocka_unit_test(findings_that_do_not_fit_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
