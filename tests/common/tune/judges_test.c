// After any moves, kept or taken back, the vector kernels have the same bits as each other and nearly the
// peak of the exact engine.
#include "common/tune/exact_judge.h"
#include "common/tune/lanes/lane_judge.h"
#include "tests/support/networks.h"

#include <math.h>

// Some have more vertices than a word has bits, and some need distances of four bytes. There are drained
// switches, one-way links, bundles and a LAN.
static Topology *varied_network(Random *random, uint32_t longest) {
  uint32_t size = one_in(random, 6) ? 66 + random_below(random, 10) : 3 + random_below(random, 12);
  char *text = NULL;
  size_t length = 0;
  FILE *out = open_memory_stream(&text, &length);
  fputs("digraph { edge [dir=both]; lan [pseudonode=true]; s0 -> lan [km=1]; s1 -> lan [km=2]; s2 -> lan "
        "[km=1]\n",
        out);
  for (uint32_t at = 0; at < size; at++)
    fprintf(out, "s%u [overload=%s]\n", at, one_in(random, 12) ? "true" : "false");
  for (uint32_t cable = 0; cable < 3 * size / 2; cable++) {
    uint32_t from = cable % size,
             to = (from + 1 + (cable < size ? 0 : random_below(random, size - 1))) % size;
    uint32_t cost = 1 + random_below(random, longest);
    if (one_in(random, 6))
      for (int member = 0; member < 3; member++)
        fprintf(out, "s%u -> s%u [km=%u, lag=ae%u, min_links=%u]\n", from, to, cost, cable,
                1 + 2 * (cable % 2));
    else
      fprintf(out, "s%u -> s%u [km=%u, dir=%s]\n", from, to, cost, one_in(random, 9) ? "forward" : "both");
  }
  fputs("}\n", out);
  close_memory_stream(out);
  Topology *topology = read_dot(text);
  free(text);
  return topology;
}

static LoadQuestion random_question(Random *random, Topology *topology) {
  Rationals *table = open_table(topology);
  uint32_t size = (uint32_t)topology->switches.count;
  LoadQuestion question = {topology, scheme_named(one_in(random, 3) ? "spf" : "ecmp"), all_risks(topology),
                           .limit = RATIONAL_ONE, .max_failures = !one_in(random, 5)};
  for (uint32_t left = 3 * size; left; left--) {
    SwitchIndex target = random_below(random, size < 10 ? size : 10);
    PUSH(question.demands, {(target + 1 + random_below(random, size - 1)) % size, target,
                            rational_fraction(table, 1 + random_below(random, 99), 7)});
  }
  demands_normalise(&question.demands, topology, table);
  for (size_t left = size < 8 ? 2 * question.demands.count : 0; left; left--)
    PUSH(question.volumes, rational_fraction(table, random_below(random, 20), 3));
  for (size_t left = cabling_of(topology)->links.count; left; left--)
    PUSH(question.capacities, rational_fraction(table, 10 + random_below(random, 30), 1));
  return question;
}

static void draw_changes(Random *random, const MetricSettings *settings, uint32_t highest,
                         MetricChange changes[2]) {
  uint32_t first = random_below(random, (uint32_t)settings->count);
  for (uint32_t i = 0; i < 2; i++)
    changes[i] = (MetricChange){(first + i) % (uint32_t)settings->count,
                                random_below(random, one_in(random, 4) ? highest + 1 : 4)};
}

// Returns how many moves were kept.
static size_t compare_judges(Random *random, Judge *const *judges, size_t count, Judge *exact) {
  size_t kept = 0;
  for (int turn = 0; turn < 30; turn++) {
    MetricChange drawn[2], changes[2];
    draw_changes(random, exact->settings, judges[0]->ceiling, drawn);
    MetricScore most = {judges[0]->score.cost * (one_in(random, 2) ? INFINITY : 1), INFINITY};
    bool is_kept = false;
    for (size_t i = 0; i < count; i++) {
      memcpy(changes, drawn, sizeof drawn);
      bool is_good = judges[i]->kind->try_move(judges[i], (MetricMove){changes, 2}, most);
      is_kept = i ? is_kept : is_good;
      judges[i]->kind->emphasise(judges[i], judges[i]->score.peak / 2);
      assert_int_equal(is_good, is_kept);
      assert_memory_equal(&judges[i]->score, &judges[0]->score, sizeof(MetricScore));
    }
    if (is_kept)
      assert_true(exact->kind->try_move(exact, (MetricMove){drawn, 2}, (MetricScore){INFINITY, INFINITY}));
    assert_true(judges[0]->score.peak <= exact->score.peak + judges[0]->rounding);
    assert_true(!judges[0]->sees_all || judges[0]->score.peak >= exact->score.peak - judges[0]->rounding);
    kept += is_kept;
  }
  return kept;
}

static size_t try_question(Random *random, const TuneQuestion *question) {
  MetricSettings settings = metric_settings_of(question);
  Judge *judges[SIMD_KIND_COUNT + 1];
  size_t count = 0;
  for (SimdKind kind = 0; kind < SIMD_KIND_COUNT; kind++)
    if (has_simd(kind))
      judges[count++] = lane_judge_new(question, &settings, kind);
  Judge *exact = judges[count] = exact_judge_new(question, &settings);
  for (size_t i = 0; i <= count; i++) {
    judges[i]->kind->start(judges[i], judges[i]->metrics, (Emphases){0}, &(Budget)UNLIMITED);
    judges[i]->kind->rescale(judges[i], 3);
  }
  assert_true(judges[0]->rounding < exact->score.peak / 1000);
  assert_true(fabs(judges[0]->score.peak - exact->score.peak) <= judges[0]->rounding);
  size_t kept = compare_judges(random, judges, count, exact);
  for (size_t i = 0; i <= count; i++)
    judges[i]->kind->free(judges[i]);
  metric_settings_release(&settings);
  return kept;
}

TEST(repairs_follow_the_exact_engine_in_every_kernel) {
  Seeds seeds = seeds_to_try(40);
  size_t kept = 0;
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Random random = {seed};
    Topology *topology = varied_network(&random, one_in(&random, 3) ? 50000 : 3);
    LoadQuestion load = random_question(&random, topology);
    kept += try_question(
        &random,
        &(TuneQuestion){&load, {0}, UINT16_MAX, NO_CHANGE_LIMIT, one_in(&random, 2), NO_RATIONAL, 0});
    load_question_release(&load);
    topology_free(topology);
  }
  assert_in_range(kept, 15 * (seeds.end - seeds.first), 29 * (seeds.end - seeds.first));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(repairs_follow_the_exact_engine_in_every_kernel)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
