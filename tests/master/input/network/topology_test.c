// The generators, finding a switch by name, and writing DOT.
#include "master/input/network/network.h"
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#include <string.h>

static Topology *generate(const char *source) {
  Error error = {0};
  Topology *topology = topology_load(source, NULL, &error);
  assert_non_null(topology);
  return topology;
}

static void assert_has(const char *text, const char *part) {
  if (!text || !strstr(text, part))
    fail_msg("'%s' lacks '%s'", text ? text : "", part);
}

static void assert_generates(const char *source, const char *part) {
  Topology *topology = generate(source);
  char *network = spell_network(topology);
  assert_has(network, part);
  free(network);
  topology_free(topology);
}

TEST(fattrees_are_wired_as_documented) {
  assert_generates("fattree:4", "h@s3.1, h@s3.2, s3.3>s11.1, s3.4>s12.1");
  assert_generates("fattree:4", "s12.1>s3.4, s12.2>s4.4, s12.3>s19.2, s12.4>s20.2");
  assert_generates("abfattree:4", "s12.3>s18.2 #1, s12.4>s20.2 #1, s13.1");
  assert_generates("abfattree:4", "s18.1>s9.4, s18.2>s12.3 #1, s18.3>s13.4, s18.4>s16.3 #1");
}

TEST(a_chain_fails_on_one_side_of_each_diamond) {
  assert_generates("chain:2",
                   "h@S0.1, S0.2>S1.1, S0.3>S2.1, S1.1>S0.2, S1.2>S3.1, S2.1>S0.3, S2.2>S3.2 1/1000, "
                   "S3.1>S1.2, S3.2>S2.2, S3.3>S4.1, S4.1>S3.3");
  Topology *chain = generate("chain:3");
  assert_string_equal(chain->switches.items[chain->destination].id, "S11");
  topology_free(chain);
}

static bool has_way_back(const Topology *topology, SwitchIndex from, const Link *link) {
  for (uint32_t i = topology->first_link.items[link->to]; i < topology->first_link.items[link->to + 1]; i++) {
    const Link *back = &topology->links.items[i];
    if (back->from_port == link->to_port)
      return back->to == from && back->to_port == link->from_port && back->abtype == link->abtype;
  }
  return false;
}

TEST(every_generated_link_has_its_way_back) {
  const char *sources[] = {"fattree:2", "fattree:6", "abfattree:6", "abfattree:8", "chain:1", "chain:5"};
  const size_t link_counts[] = {8, 216, 216, 512, 8, 48};
  for (size_t n = 0; n < LENGTH(sources); n++) {
    Topology *topology = generate(sources[n]);
    assert_int_equal(topology->links.count, link_counts[n]);
    for (SwitchIndex s = 0; s < topology->switches.count; s++)
      for (uint32_t i = topology->first_link.items[s]; i < topology->first_link.items[s + 1]; i++)
        assert_true(has_way_back(topology, s, &topology->links.items[i]));
    topology_free(topology);
  }
}

TEST(a_bad_generator_is_refused) {
  const char *cases[][2] = {{"fattree:5", "even"},      {"abfattree:0", "even"},
                            {"fattree:258", "limit"},   {"chain:0", "at least"},
                            {"chain:2500000", "limit"}, {"chain:x", "'x'"},
                            {"fatree:4", "fattree:P"},  {"missing.dot", "No such file"}};
  for (size_t i = 0; i < LENGTH(cases); i++) {
    Error error = {0};
    assert_null(topology_load(cases[i][0], NULL, &error));
    assert_has(error.message, cases[i][1]);
    error_clear(&error);
  }
}

static const char *const NAMED = "graph { a [label=b]; b [label=\"León\"]; c [label=twin]; d [label=twin];"
                                 "e [label=h]; h [type=host] }";

TEST(an_identifier_comes_before_a_label) {
  Error error = {0};
  NetworkInput *network = load_text_with("t.dot", NAMED, &(NetworkOptions){0}, &error);
  assert_int_equal(find_switch(network, "b", &error), 1);
  assert_int_equal(find_switch(network, "León", &error), 1);
  assert_int_equal(find_switch(network, "Leo\u0301n", &error), 1);
  const char *refusals[][2] = {{"twin", "'c' or 'd'"}, {"h", "is a host"}, {"Leon", "León"}};
  for (size_t i = 0; i < LENGTH(refusals); i++) {
    assert_int_equal(find_switch(network, refusals[i][0], &error), NO_SWITCH);
    assert_has(error.message, refusals[i][1]);
    error_clear(&error);
  }
  network_input_free(network);
}

// Often enough that the scans give way to the index.
TEST(names_mean_the_same_however_many_are_looked_up) {
  NetworkInput *network = load_text_with("t.dot", NAMED, &(NetworkOptions){0}, &(Error){0});
  for (int round = 0; round < 10; round++) {
    assert_int_equal(find_switch(network, "b", &(Error){0}), 1);
    assert_int_equal(find_switch(network, "twin (d)", &(Error){0}), 3);
    assert_int_equal(name_kind(network, "twin"), NAME_SHARED_LABEL);
    assert_int_equal(name_kind(network, "h"), NAME_HOST);
    assert_int_equal(name_kind(network, "twi"), NAME_UNKNOWN);
    assert_string_equal(name_to_write(network, 0), "a");
    assert_string_equal(name_to_write(network, 1), "León");
  }
  assert_int_equal(network->warnings.count, 1);
  assert_has(network->warnings.items[0], "for the switch with that label, give its identifier, 'a'");
  network_input_free(network);
}

// Frees `topology`.
static Topology *write_and_read(Topology *topology, const char *cost_attribute) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  topology_write_dot(topology, (WrittenLengths){.cost = cost_attribute}, out);
  fclose(out);
  Error error = {0};
  NetworkInput *input = load_text_with("t.dot", text, &(NetworkOptions){.cost = cost_attribute}, &error);
  assert_non_null(input);
  assert_int_equal(input->warnings.count, 0);
  Topology *reread = take_topology(input);
  assert_string_equal(reread->switches.items[reread->destination].id,
                      topology->switches.items[topology->destination].id);
  free(text);
  topology_free(topology);
  return reread;
}

static void assert_reads_back(Topology *topology, const char *cost_attribute) {
  char *before = spell_network(topology);
  Level level = LAST(topology->switches).level;
  Topology *reread = write_and_read(topology, cost_attribute);
  char *after = spell_network(reread);
  assert_string_equal(before, after);
  assert_int_equal(LAST(reread->switches).level, level);
  free(before);
  free(after);
  topology_free(reread);
}

TEST(written_dot_reads_back) {
  Error error = {0};
  assert_reads_back(generate("abfattree:4"), NULL);
  assert_reads_back(load_text("t.csv",
                              "from,to,fail,len km\nnode,\"q\"\"\\\"\"\",1/3,2.5\nx\\N,&amp;lt;\\,,1\n",
                              "len km", &error),
                    "len km");
  topology_free(write_and_read(generate("chain:2"), NULL));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(fattrees_are_wired_as_documented),
      cmocka_unit_test(a_chain_fails_on_one_side_of_each_diamond),
      cmocka_unit_test(every_generated_link_has_its_way_back),
      cmocka_unit_test(a_bad_generator_is_refused),
      cmocka_unit_test(an_identifier_comes_before_a_label),
      cmocka_unit_test(names_mean_the_same_however_many_are_looked_up),
      cmocka_unit_test(written_dot_reads_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
