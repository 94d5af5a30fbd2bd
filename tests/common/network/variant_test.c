// A variant is the topology that its edited file gives, on this rank and on another, and leaves its base
// alone.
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
    topology_write_dot(i ? b : a, "w", out);
    close_memory_stream(out);
  }
  assert_string_equal(texts[0], texts[1]);
  assert_null(topology_flaw(a));
  assert_int_equal(a->lengths.count, b->lengths.count);
  for (size_t i = 0; i < a->lengths.count; i++)
    assert_true(mpq_equal(rational_value(a->rationals, a->lengths.items[i]),
                          rational_value(b->rationals, b->lengths.items[i])));
  free(texts[0]);
  free(texts[1]);
}

// The links of the base are a-b, a-c, b-a, b-c and c-b.
static Variant edited(const Topology *base) {
  Variant variant = variant_of(base);
  Rationals *table = variant.rationals;
  PUSH(variant.edits, {.kind = EDIT_CABLE_DOWN, .link = 2});
  PUSH(variant.edits, {.kind = EDIT_COST, .link = 0, .cost = rational_fraction(table, 9, 1)});
  PUSH(variant.edits, {.kind = EDIT_COST, .link = 1, .cost = rational_fraction(table, 5, 2)});
  for (uint64_t km = 4; km <= 5; km++)
    PUSH(variant.edits, {EDIT_NEW_CABLE,
                         0,
                         RATIONAL_ONE,
                         {2, 0},
                         rational_fraction(table, 1, 8),
                         rational_fraction(table, km, 1),
                         rational_fraction(table, 40, 1)});
  return variant;
}

static const char BASE[] = START A_B B_C "a -> c [dir=forward, src_port=2, dst_port=9] }";

TEST(edits_give_the_network_of_the_edited_file) {
  Topology *base = read_whole(BASE), *unedited = read_whole(BASE);
  Topology *expected = read_whole(
      START B_C "a -> c [dir=forward, src_port=2, dst_port=9, w=2.5]\n"
                "edge [fail=0.125, capacity=40]\n"
                "a -> c [src_port=3, dst_port=10, km=4]; a -> c [src_port=4, dst_port=11, km=5] }");
  Variant variant = edited(base), received = variant_of(unedited);
  assert_same_network(variant_apply(&received), base);
  assert_same_network(variant_apply(&variant), expected);
  Bytes bytes = {0};
  variant_encode(&variant, &bytes);
  const Topology *copy = variant_decode(&bytes, &received, &(Error){0});
  assert_non_null(copy);
  assert_same_network(copy, expected);
  assert_same_network(base, unedited);
  assert_int_equal(rationals_count(base->rationals), rationals_count(unedited->rationals));
  RELEASE(bytes);
  variant_release(&variant);
  variant_release(&received);
  topology_free(base);
  topology_free(unedited);
  topology_free(expected);
}

TEST(a_damaged_variant_is_refused_or_sound) {
  Topology *base = read_whole(BASE);
  Variant variant = edited(base);
  Bytes bytes = {0};
  variant_encode(&variant, &bytes);
  size_t refused = 0;
  for (size_t bit = 0; bit < 8 * bytes.count; bit++) {
    bytes.items[bit / 8] ^= 1U << bit % 8;
    Error error = {0};
    Variant received = variant_of(base);
    const Topology *copy = variant_decode(&bytes, &received, &error);
    assert_true(copy ? !topology_flaw(copy) : error.message != NULL);
    refused += !copy;
    error_clear(&error);
    variant_release(&received);
    bytes.items[bit / 8] ^= 1U << bit % 8;
  }
  assert_true(refused > bytes.count);
  RELEASE(bytes);
  variant_release(&variant);
  topology_free(base);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(edits_give_the_network_of_the_edited_file),
                                     cmocka_unit_test(a_damaged_variant_is_refused_or_sound)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
