// A topology survives the trip to a worker, and a damaged one is refused or sound.
#include "common/network/topology_wire.h"
#include "tests/master/input/network/cases.h"
#include "tests/support/networks.h"
#include "tests/unit.h"

#include <string.h>

static Topology *load_sample(void) {
  static const char *const TEXT =
      "digraph { node [label=x]; a [fail=0.5, srlg=s, level=core]; h [type=host]; edge [km=0]\n"
      "a:e1 -> b [dir=both, fail=\"1e-40\", capacity=\"1G\", srlg=\"d;s\"]; b -> c [km=2]; c -> b; h -> a }";
  NetworkOptions options = {.cost = "km", .length = "km", .extras = WITH_RISKS | WITH_TRAFFIC};
  Topology *topology = take_topology(load_text_with("t.dot", TEXT, &options, &(Error){0}));
  assert_non_null(topology);
  return topology;
}

// The caller frees it.
static char *as_dot(const Topology *topology) {
  char *text;
  size_t size;
  FILE *out = open_memory_stream(&text, &size);
  topology_write_dot(topology, (WrittenLengths){.cost = "km"}, out);
  close_memory_stream(out);
  return text;
}

static void assert_travels(Topology *topology) {
  Bytes bytes = {0};
  topology_encode(topology, &bytes);
  Topology *copy = topology_decode(bytes.items, bytes.count, &(Error){0});
  assert_non_null(copy);
  char *before = as_dot(topology);
  char *after = as_dot(copy);
  assert_string_equal(before, after);
  assert_memory_equal(topology->links.items, copy->links.items, topology->links.count * sizeof(Link));
  assert_int_equal(topology->lengths.count, copy->lengths.count);
  free(before);
  free(after);
  RELEASE(bytes);
  topology_free(copy);
  topology_free(topology);
}

TEST(a_topology_keeps_its_parts_and_its_handles) {
  assert_travels(load_sample());
  assert_travels(topology_load("chain:2", NULL, &(Error){0}));
}

TEST(damage_is_refused_or_harmless) {
  Topology *topology = load_sample();
  Bytes bytes = {0};
  topology_encode(topology, &bytes);
  size_t refusals = 0;
  for (size_t bit = 0; bit < 8 * bytes.count; bit++) {
    bytes.items[bit / 8] ^= 1U << bit % 8;
    Error error = {0};
    Topology *copy = topology_decode(bytes.items, bytes.count, &error);
    assert_true(!copy != !error.message);
    if (copy) {
      free(as_dot(copy));
      free(topology_reverse_links(copy));
    }
    refusals += !copy;
    error_clear(&error);
    topology_free(copy);
    bytes.items[bit / 8] ^= 1U << bit % 8;
  }
  assert_true(refusals > bytes.count);
  RELEASE(bytes);
  topology_free(topology);
}

TEST(links_between_the_same_ports_are_each_others_reverse) {
  Topology *topology = load_sample();
  LinkIndex *reverses = topology_reverse_links(topology);
  const LinkIndex expected[] = {1, 0, NO_LINK, NO_LINK};
  assert_int_equal(topology->links.count, LENGTH(expected));
  assert_memory_equal(reverses, expected, sizeof expected);
  assert_string_equal(topology_port_name(topology, 0, 1), "e1");
  assert_null(topology_port_name(topology, 1, 1));
  free(reverses);
  topology_free(topology);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_topology_keeps_its_parts_and_its_handles),
      cmocka_unit_test(damage_is_refused_or_harmless),
      cmocka_unit_test(links_between_the_same_ports_are_each_others_reverse),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
