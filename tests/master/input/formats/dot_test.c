// DOT files, and through them what all formats share: ports, hosts, costs and warnings.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"

TEST(ports_follow_the_files_order_of_edges) {
  CHECK_CASES(
      "t.dot",
      {"graph { a; b; c; b -- c; a -- c; a -- b }", "a.1>c.2, a.2>b.2, b.1>c.1, b.2>a.2, c.1>b.1, c.2>a.1"},
      {"graph { a -- a; a -- b; a -- b }", "a.1>b.1, a.2>b.2, b.1>a.1, b.2>a.2", "self-loop at 'a'"},
      {"graph { a -- b; a -- c [src_port=1, dst_port=0] }", "a.1>c.0, a.2>b.1, b.1>a.2, c.0>a.1"},
      {"digraph { a -> b; b -> a }", "a.1>b.1, b.2>a.2"}, {"graph { a }", ""});
}

TEST(a_port_holds_one_link_each_way) {
  CHECK_CASES("t.dot",
              {"digraph {\n a -> b [src_port=7]\n a -> c [src_port=7]\n}", NULL,
               "t.dot:3: switch 'a' has two links on port 7"},
              {"digraph { b -> a [dst_port=7]; c -> a [dst_port=7] }", NULL, "port 7"},
              {"graph { a -- b [src_port=7]; b -- a [dst_port=7] }", NULL, "port 7"},
              {"digraph { h [type=host]; h -> a [dst_port=7]; a -> b [src_port=7] }", NULL, "port 7"},
              {"digraph { edge [src_port=1, dst_port=1]; a -> b -> c -> a }", "a.1>b.1, b.1>c.1, c.1>a.1",
               "3 one-way links have no way back"},
              {"graph { a -- b [src_port=\"Gi0/1\"] }", PLAIN}, {"graph { a -- b [src_port=1.5] }", PLAIN},
              {"graph { a -- b [src_port=4294967297] }", NULL, "is not a whole number"});
}

TEST(hosts_mark_ports) {
  CHECK_CASES("t.dot",
              {"graph { node [type=host]; g; h; node [type=\"\"]; g -- a; a -- b; b -- h; g -- h }",
               "h@a.1, a.2>b.1, h@b.2, b.1>a.2"},
              {"digraph { h [type=Host]; h -> a; a -> h }", "h@a.1"},
              {"digraph { h [type=host]; h -> a [dst_port=0]; a -> h [src_port=0] }", "h@a.0"},
              {"graph { h [type=host] }", NULL, "no switches"});
}

TEST(defaults_chains_and_strictness_are_graphvizs) {
  CHECK_CASES("t.dot",
              {"graph { subgraph s { edge [fail=0.1]; a -- b } b -- c }",
               "a.1>b.1 1/10, b.1>a.1 1/10, b.2>c.1, c.1>b.2"},
              {"graph { a -- b; edge [fail=0.1] }", PLAIN},
              {"graph { edge [fail=0.1]; a -- b [fail=\"\"] }", PLAIN},
              {"graph { a -- b -- c [abtype=1] }", "a.1>b.1 #1, b.1>a.1 #1, b.2>c.1 #1, c.1>b.2 #1"},
              {"graph { a -- {b c} }", "a.1>b.1, a.2>c.1, b.1>a.1, c.1>a.2"},
              {"strict graph { a -- b; b -- a [fail=0.1] }", TENTH, "`strict` merges 1"});
}

TEST(a_graph_with_edges_in_subgraphs_is_released_safely) {
  CHECK_CASES("t.dot",
              {"strict digraph { subgraph s { a {c d} [abtype=0] h -> a [src_port=0, dst_port=7]; a -> h }",
               NULL, "syntax error"},
              {"strict graph { subgraph s { a {b}; a -- b; b -- a } subgraph t { a -- b } }", PLAIN,
               "`strict` merges 2"});
}

TEST(fail_is_never_passed_over_in_silence) {
  CHECK_CASES("t.dot", {"graph { a -- b [FAIL=\" 10% \"] }", TENTH},
              {"graph { a -- b [fail=0.1]; b -- c [Fail=0.2] }", NULL, "--rename or --ignore one"},
              {"graph { a -- b [failure=0.1] }", PLAIN, "'failure' is ignored"},
              {"graph { a [fail=0.1]; a -- b }", PLAIN, "only links fail"},
              {"graph { a -- b fail=0.1 }", PLAIN, "graph"},
              {"graph {\n a -- b\n b -- c [fail=1.5]\n\n c -- d\n}", NULL,
               "t.dot:3: fail of the link from 'b' to 'c': '1.5'"},
              {"graph { a -- b [fail=-0.1] }", NULL, "negative"},
              {"graph { a -- b [fail=\"0,1\"] }", NULL, "decimal comma"});
}

TEST(costs_are_read_only_on_request) {
  CHECK_CASES(
      "t.dot", {"graph { a -- b [km=0] }", PLAIN},
      {"graph { a -- b [km=2.5, KM=3] }", "a.1>b.1 *5/2, b.1>a.1 *5/2", NULL, "km"},
      {"graph { h [type=host]; a -- b [km=2]; a -- h }", "h@a.2, a.1>b.1 *2, b.1>a.1 *2", NULL, "km"},
      {"graph { a -- b [km=-1] }", NULL, "negative", "km"},
      {"graph { a -- b [km=1]; b -- c }", NULL, "from 'b' to 'c' has no km", "km"},
      {"graph { a -- b [length=1] }", NULL, "'km', which --cost names; the choices are length", "km"});
}

TEST(levels_are_checked_where_they_are_ours) {
  CHECK_CASES("t.dot", {"graph { a [level=Core]; b [level=cor]; a -- b }", NULL, "'cor' of 'b'"},
              {"graph { a [level=2]; a -- b }", PLAIN, "levels are ignored"},
              {"digraph { node [level=core]; a -> b -> a }", "a.1>b.1, b.2>a.2", "F10"});
}

TEST(labels_are_plain_text) {
  CHECK_CASES("t.dot", {"graph { node [label=\"\\N\"]; a -- b }", PLAIN},
              {"graph { a [label=\"M&aacute;laga\\nsur\"]; b [label=<<b>R&amp;D</b><br/>2>]; a -- b }",
               "Málaga sur.1>R&D 2.1, R&D 2.1>Málaga sur.1"},
              {"graph { \"%a\" -- \"%b\" }", "%a.1>%b.1, %b.1>%a.1"},
              {"graph { a -- A }", "a.1>A.1, A.1>a.1", "look alike"});
}

TEST(words_that_graphviz_would_split_are_refused) {
  CHECK_CASES("t.dot", {"graph {\n sw-1 -- sw-2 }", NULL, "t.dot:2: 'sw-1'"},
              {"graph { 10.0.0.1 -- b }", NULL, "'10.0.0.1'"},
              {"graph { a -- b [fail=1e-3] }", NULL, "'1e-3'"},
              {"graph { a -- b [fail=1/10] }", NULL, "quotes"}, {"graph { a\u00A0-- b }", NULL, "quotes"},
              {"graph { /* x-1 */ a--b // 1/2\n # \"\n }", PLAIN});
}

TEST(bad_syntax_is_located) {
  CHECK_CASES("t.dot", {"graph {\n a -- b\n b -- [ }", NULL, "t.dot:3: syntax error near '['"},
              {"graph { a -> b }", NULL, "a graph's edges are a -- b"},
              {"graph {\n a -- b", NULL, "t.dot:2: syntax error at the end"},
              {"graph {\n \"a -- b }", NULL, "t.dot:2: the string"},
              {"graph { a -- b } graph { c }", NULL, "several graphs"},
              {"graph { a -- b } c -- d", NULL, "syntax error"}, {"// nothing", NULL, "empty"},
              {"graph { a -- b }", PLAIN});
}

TEST(the_content_tells_the_format) {
  CHECK_CASES("t", {"/* x */ strict graph \"a [b]\" { a -- b }", PLAIN},
              {"Creator \"x y\"\ngraph\n[ node [ id a ] node [ id b ] edge [ source a target b ] ]", PLAIN},
              {"\n<graphml><graph edgedefault=\"undirected\"><node id=\"a\"/><node id=\"b\"/><edge "
               "source=\"a\" target=\"b\"/></graph></graphml>",
               PLAIN},
              {"Graph of the core\nfrom,to\na,b", PLAIN}, {" \n", NULL, "empty"});
}

TEST(a_subgraph_stands_for_its_nodes_in_the_order_of_their_first_mention) {
  CHECK_CASES("t.dot", {"graph { b; c; a -- {c b c} }", "b.1>a.1, c.1>a.2, a.1>b.1, a.2>c.1"},
              {"graph { b; c; a -- c, b }", "b.1>a.2, c.1>a.1, a.1>c.1, a.2>b.1"},
              {"graph { a -- {b -- c} }", "a.1>b.2, a.2>c.2, b.1>c.1, b.2>a.1, c.1>b.1, c.2>a.2"},
              {"graph { subgraph s { {a} } subgraph s {} -- b }", PLAIN},
              {"graph { { subgraph s { b } } subgraph s { a } -- b }", "b.1>a.1, a.1>b.1"},
              {"graph { subgraph s { edge [fail=0.1] } edge [fail=0.2] subgraph s { a -- b } }", TENTH},
              {"graph { {a b} [type=host]; a -- b }", PLAIN, "apply to nothing"});
}

TEST(a_key_names_an_edge_again) {
  CHECK_CASES("t.dot", {"graph { a -- b [key=0]; b -- a [key=0, fail=0.1] }", TENTH},
              {"graph { a -- b [key=0]; a -- b [key=1] }", "a.1>b.1, a.2>b.2, b.1>a.1, b.2>a.2"});
}

TEST(every_kind_of_id_is_read) {
  CHECK_CASES("t.dot",
              {"GRAPH { <a> -- \"\" + \"\\\nb\" [fail=\"1/\" /* + */ + \"10\"][color=red;] }", TENTH},
              {"graph { \"a\\\"\" -- -.5 }", "a\".1>-.5.1, -.5.1>a\".1"},
              {"graph { \"R&amp;D\" -- b }", "R&D.1>b.1, b.1>R&D.1"},
              {"graph { charset=latin1; \xE9 -- b }", "é.1>b.1, b.1>é.1"},
              {"graph { a [level=edge]; b [level=Edge, shape=node]; a -- b }", PLAIN},
              {"graph { a -- edge }", NULL, "a keyword needs \"quotes\""},
              {"graph { \"a\" + b }", NULL, "syntax error near 'b'"},
              {"graph { a\n/* b }", NULL, "t.dot:2: the comment"});
}

TEST(dir_makes_a_digraphs_edge_two_way) {
  CHECK_CASES("t.dot", {"digraph { a -> b [dir=both] }", PLAIN},
              {"digraph { edge [dir=none]; a -> b }", PLAIN});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ports_follow_the_files_order_of_edges),
      cmocka_unit_test(a_port_holds_one_link_each_way),
      cmocka_unit_test(hosts_mark_ports),
      cmocka_unit_test(defaults_chains_and_strictness_are_graphvizs),
      cmocka_unit_test(a_graph_with_edges_in_subgraphs_is_released_safely),
      cmocka_unit_test(fail_is_never_passed_over_in_silence),
      cmocka_unit_test(costs_are_read_only_on_request),
      cmocka_unit_test(levels_are_checked_where_they_are_ours),
      cmocka_unit_test(labels_are_plain_text),
      cmocka_unit_test(words_that_graphviz_would_split_are_refused),
      cmocka_unit_test(bad_syntax_is_located),
      cmocka_unit_test(the_content_tells_the_format),
      cmocka_unit_test(a_subgraph_stands_for_its_nodes_in_the_order_of_their_first_mention),
      cmocka_unit_test(a_key_names_an_edge_again),
      cmocka_unit_test(every_kind_of_id_is_read),
      cmocka_unit_test(dir_makes_a_digraphs_edge_two_way),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
