// GML, as the Topology Zoo, NetworkX, Gephi and yEd write it.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"
#define NODES "node [ id 0 label \"a\" ] node [ id 1 label \"b\" ] "
#define EDGE "edge [ source 0 target 1 "

TEST(nodes_and_edges_come_in_any_order) {
  CHECK_CASES("t.gml",
              {"graph [ multigraph 1 " EDGE "] " EDGE "] " NODES "]", "a.1>b.1, a.2>b.2, b.1>a.1, b.2>a.2"},
              {"graph [ " NODES EDGE "] directed 1 ]", "a.1>b.1", "no way back"},
              {"graph [ directed 1 " NODES EDGE "directed 0 ] ]", PLAIN},
              {"# x\nVersion 1 graph [ " NODES EDGE "id \"e0\" graphics [ source 7 fail 1 ] ] ] # y", PLAIN},
              {"graph [ node [ id \"x\" label \"&#xe1; &amp;#225; &ntilde; R&D\" ] node [ id b ] edge [ "
               "source x target b ] ]",
               "á &#225; ñ R&D.1>b.1, b.1>á &#225; ñ R&D.1"});
}

TEST(a_real_means_its_shortest_decimal) {
  CHECK_CASES("t.gml", {"graph [ " NODES EDGE "fail 0.10000000000000001 ] ]", TENTH},
              {"graph [ " NODES EDGE "fail 1.E-01 ] ]", TENTH},
              {"graph [ " NODES EDGE "fail \"1/10\" ] ]", TENTH},
              {"graph [ " NODES EDGE "fail NAN ] ]", PLAIN},
              {"graph [ " NODES EDGE "km 0.30000000000000004 ] ]",
               "a.1>b.1 *7500000000000001/25000000000000000, b.1>a.1 *7500000000000001/25000000000000000",
               NULL, "km"},
              {"graph [ " NODES EDGE "km +INF ] ]", NULL, "not a number", "km"});
}

TEST(damage_is_located) {
  CHECK_CASES(
      "t.gml",
      {"graph [ " NODES "\n" EDGE "fail 0,1 ] ]", NULL, "t.gml:2: fail of the link from '0' to '1': '0,1'"},
      {"graph [ " NODES EDGE "fail 0.1 fail 0.2 ] ]", NULL, "more than one value"},
      {"graph [ " NODES EDGE "note\nfail 0.1 ] ]", NULL, "'note' has no value"},
      {"graph [ " NODES "edge [ source 0 target 2 ] ]", NULL, "'2', which is not declared"},
      {"graph [ " NODES "edge [ source 0 ] ]", NULL, "has no target"},
      {"graph [ " NODES NODES "]", NULL, "two nodes have the identifier '0'"},
      {"graph [ " NODES EDGE "]", NULL, "ends before"},
      {"graph [ " NODES "] " EDGE "]", NULL, "check the brackets"},
      {"graph [ " NODES EDGE EDGE "] ] ]", NULL, "check the brackets"},
      {"graph [ directed 2 " NODES "]", NULL, "'2', not 0 or 1"},
      {"graph [ " NODES "] graph [ ]", NULL, "several graphs"}, {"graph { a -- b }", NULL, "not GML"});
}

#define YED "Creator \"yFiles\" graph [ directed 1 " NODES

TEST(a_drawn_edge_leads_towards_its_arrowhead) {
  CHECK_CASES("t.gml", {YED EDGE "graphics [ fill \"#000000\" ] ] ]", PLAIN},
              {YED EDGE "graphics [ sourceArrow \"standard\" targetArrow \"delta\" ] ] ]", PLAIN},
              {YED EDGE "graphics [ targetArrow \"standard\" ] ] ]", "a.1>b.1", "no way back"},
              {YED EDGE "graphics [ sourceArrow \"standard\" ] ] ]", "b.1>a.1", "no way back"},
              {"graph [ " NODES EDGE "graphics [ arrow \"both\" ] ] directed 1 ]", PLAIN},
              {"graph [ directed 1 " NODES EDGE "graphics [ width 2 ] ] ]", "a.1>b.1", "no way back"});
}

TEST(groups_are_flattened) {
  CHECK_CASES("t.gml", {"graph [ node [ id 7 isGroup 1 ] " NODES EDGE "] ]", PLAIN},
              {"graph [ node [ graph [ " NODES EDGE "] ] id 7 ] ]", PLAIN});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nodes_and_edges_come_in_any_order),
      cmocka_unit_test(a_real_means_its_shortest_decimal),
      cmocka_unit_test(damage_is_located),
      cmocka_unit_test(a_drawn_edge_leads_towards_its_arrowhead),
      cmocka_unit_test(groups_are_flattened),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
