// What each risk takes down, and its name.
#include "common/network/risk_wire.h"
#include "tests/support/networks.h"

static void assert_list(const IndexLists *lists, uint32_t index, const uint32_t *items, size_t count) {
  IndexList list = index_list(lists, index);
  assert_int_equal(list.count, count);
  assert_memory_equal(list.items, items, count * sizeof *items);
}

TEST(risks_survive_the_wire_and_list_each_link_once) {
  // The links are a-b, b-a, b-c and c-b. The duct has a-b both as a cable and through its switch.
  Topology *topology = read_dot("graph { edge [km=1]; a [srlg=duct]; a -- b [srlg=duct]; b -- c [fail=0] }");
  Risks sent = all_risks(topology);
  IndexList words = {(const uint32_t *)sent.items, 3 * sent.count};
  Risks risks;
  assert_true(risks_from_words(topology, words, &risks));
  static const char *const names[] = {"a -- b", "switch a", "switch b", "switch c", "group duct"};
  assert_int_equal(risks.count, LENGTH(names));
  for (size_t i = 0; i < risks.count; i++) {
    char *name = risk_name(topology, &risks.items[i]);
    assert_string_equal(name, names[i]);
    free(name);
  }
  assert_list(&risks.links, 2, (uint32_t[]){0, 1, 2, 3}, 4);
  assert_list(&risks.links, 4, (uint32_t[]){0, 1}, 2);
  assert_list(&risks.of_link, 1, (uint32_t[]){0, 1, 2, 4}, 4);
  assert_list(&risks.of_switch, 0, (uint32_t[]){1, 4}, 2);
  risks_release(&risks);

  Topology *smaller = read_dot("graph { a -- b [km=1] }");
  assert_false(risks_from_words(smaller, words, &risks));
  risks_release(&risks);
  topology_free(smaller);

  risks_release(&sent);
  topology_free(topology);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(risks_survive_the_wire_and_list_each_link_once)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
