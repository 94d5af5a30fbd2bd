// A variant is the topology that its edited file gives, and leaves its base alone.
#include "common/network/soundness.h"
#include "common/network/variant.h"
#include "tests/support/networks.h"

static Topology *read_whole(const char *text) {
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), strlen(text) + 1};
  NetworkOptions options = {.cost = "w", .length = "km", .extras = WITH_RISKS | WITH_TRAFFIC};
  Topology *topology = take_topology(network_from_content("net.dot", &content, &options, &(Error){0}));
  assert_non_null(topology);
  return topology;
}

#define START                                                                                                \
  "digraph { edge [dir=both, w=1, km=3, capacity=10]; a; b; c; h [type=host]; h -> c [dst_port=7]\n"
#define A_B "a -> b [src_port=1, dst_port=1, srlg=duct]\n"
#define B_C "b -> c [src_port=2, dst_port=1, srlg=duct]\n"

static void assert_same_network(const Topology *a, const Topology *b) {
  char *texts[2];
  for (int i = 0; i < 2; i++) {
    size_t size;
    FILE *out = open_memory_stream(&texts[i], &size);
    topology_write_dot(i ? b : a, (WrittenLengths){.cost = "w", .length = "km"}, out);
    close_memory_stream(out);
  }
  assert_string_equal(texts[0], texts[1]);
  assert_null(topology_flaw(a));
  free(texts[0]);
  free(texts[1]);
}

// The links of the base are a-b, a-c, b-a, b-c and c-b.
static Variant edited(const Topology *base) {
  Variant variant = variant_of(base);
  Rationals *table = variant.rationals;
  PUSH(variant.edits, {.kind = EDIT_CABLE_DOWN, .link = 2});
  PUSH(variant.edits, {EDIT_COST, 0, rational_fraction(table, 9, 1)});
  PUSH(variant.edits, {EDIT_COST, 1, rational_fraction(table, 5, 2)});
  PUSH(variant.edits, {EDIT_LEAVE_GROUPS, 3, 0});
  PUSH(variant.edits, {EDIT_JOIN_GROUP, 1, 0});
  for (uint64_t km = 4; km <= 5; km++) {
    PUSH(variant.edits, {EDIT_NEW_CABLE, 2, 0});
    for (LinkIndex link = NEW_LINK_THERE; link <= NEW_LINK_BACK; link++) {
      PUSH(variant.edits, {EDIT_FAIL, link, rational_fraction(table, 1, 8)});
      PUSH(variant.edits, {EDIT_LENGTH, link, rational_fraction(table, km, 1)});
      PUSH(variant.edits, {EDIT_CAPACITY, link, rational_fraction(table, 40, 1)});
    }
  }
  return variant;
}

static const char BASE[] = START A_B B_C "a -> c [dir=forward, src_port=2, dst_port=9] }";

TEST(edits_give_the_network_of_the_edited_file) {
  Topology *base = read_whole(BASE), *unedited = read_whole(BASE);
  Topology *expected =
      read_whole(START "b -> c [dir=forward, src_port=2, dst_port=1]; c -> b [dir=forward, src_port=1, "
                       "dst_port=2, srlg=duct]\n"
                       "a -> c [dir=forward, src_port=2, dst_port=9, w=2.5, srlg=duct]\n"
                       "edge [fail=0.125, capacity=40]\n"
                       "a -> c [src_port=3, dst_port=10, km=4]; a -> c [src_port=4, dst_port=11, km=5] }");
  Variant variant = edited(base);
  assert_same_network(variant_apply(&variant), expected);
  assert_same_network(base, unedited);
  assert_int_equal(rationals_count(base->rationals), rationals_count(unedited->rationals));
  variant.edits.count = 0;
  assert_same_network(variant_apply(&variant), base);
  variant_release(&variant);
  topology_free(base);
  topology_free(unedited);
  topology_free(expected);
}

TEST(damaged_edits_are_refused_or_sound) {
  Topology *base = read_whole(BASE);
  Random random = {28};
  size_t refused = 0, trials = 5000;
  for (size_t trial = 0; trial < trials; trial++) {
    Variant variant = variant_of(base);
    for (uint32_t left = 1 + random_below(&random, 3); left; left--)
      PUSH(variant.edits, {random_below(&random, EDIT_KIND_COUNT + 1), random_below(&random, 9) - 3,
                           random_below(&random, 5) - 1});
    if (edits_fit(base, variant.edits.items, variant.edits.count))
      assert_null(topology_flaw(variant_apply(&variant)));
    else
      refused++;
    variant_release(&variant);
  }
  assert_in_range(refused, trials / 2, trials - 200);
  topology_free(base);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(edits_give_the_network_of_the_edited_file),
                                     cmocka_unit_test(damaged_edits_are_refused_or_sound)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
