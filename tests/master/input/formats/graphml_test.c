// GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"
#define FAIL_KEY "<key id='f' for='edge' attr.name='fail' attr.type='double'>"
#define GRAPH "<graph edgedefault='undirected'><node id='a'/><node id='b'/>"
#define END "</graph></graphml>"

TEST(keys_have_defaults_and_types) {
  CHECK_CASES(
      "t.graphml",
      {"<graphml>" FAIL_KEY "<default>0.1</default></key>" GRAPH "<edge source='a' target='b'/>" END, TENTH},
      {"<graphml>" FAIL_KEY "<default>0.5</default></key>" GRAPH
       "<edge source='a' target='b'><data key='f'> 0.10000000000000001\n</data></edge>" END,
       TENTH},
      {"<graphml>" FAIL_KEY "<default>0.1</default></key>" GRAPH
       "<edge source='a' target='b'><data key='f'></data></edge>" END,
       TENTH},
      {"<graphml>" FAIL_KEY "</key>" GRAPH "<edge source='a' target='b'><data key='f'>NaN</data></edge>" END,
       PLAIN},
      {"<graphml>" FAIL_KEY "</key><key id='g' for='edge' attr.name='fail' attr.type='integer'/>" GRAPH
       "<edge source='a' target='b'><data key='g'>1</data></edge>" END,
       "a.1>b.1 1, b.1>a.1 1"},
      {"<graphml><key id='fail' for='edge'/>" GRAPH
       "<edge source='a' target='b'><data key='fail'><![CDATA[1/10]]></data></edge>" END,
       TENTH},
      {"<graphml>" FAIL_KEY "</key>" GRAPH
       "\n<edge source='a' target='b'><data key='f'>often</data></edge>" END,
       NULL, "t.graphml:2: fail of the link from 'a' to 'b': 'often'"},
      {"<graphml>" GRAPH "<edge source='a' target='b'><data key='f'>0.1</data></edge>" END, NULL,
       "no <key> declares 'f'"},
      {"<graphml>" GRAPH "<edge source='a' target='b' fail='0.1'/>" END, NULL, "<data>"});
}

TEST(an_edge_may_have_its_own_direction) {
  CHECK_CASES(
      "t.graphml",
      {"<graphml>" GRAPH "<edge source='a' target='b' directed='true'/>" END, "a.1>b.1", "no way back"},
      {"<graphml>" GRAPH "<edge source='a' target='b' directed='maybe'/>" END, NULL, "'maybe'"},
      {"<graphml><graph edgedefault='directed'><edge source='a' target='b' directed='false'/><node "
       "id='a'/><node id='b'/>" END,
       PLAIN},
      {"<graphml><graph><node id='a'/>" END, "", "no edgedefault"});
}

TEST(labels_come_from_data_or_from_graphics) {
  CHECK_CASES("t.graphml",
              {"\n<?xml version='1.0' encoding='UTF-16'?><graphml><key id='l' attr.name='label'/><key id='y' "
               "for='node'/>" GRAPH "<node id='c'><data key='l'>Le&oacute;n</data></node><node id='d'><data "
               "key='y'><y:Shape><y:NodeLabel>R&amp;D</y:NodeLabel></y:Shape></data></"
               "node><edge source='c' target='d'/>" END,
               "León.1>R&D.1, R&D.1>León.1"});
}

TEST(only_the_files_own_entities_are_expanded) {
  CHECK_CASES(
      "t.graphml",
      {"<!DOCTYPE graphml [<!ENTITY p '0.1'>]><graphml>" FAIL_KEY "</key>" GRAPH
       "<edge source='a' target='b'><data key='f'>&p;</data></edge>" END,
       TENTH},
      {"<!DOCTYPE graphml [<!ENTITY p SYSTEM 'p.txt'>]><graphml>" FAIL_KEY "</key>" GRAPH
       "<edge source='a' target='b'><data key='f'>&p;</data></edge>" END,
       NULL, "not fetched"},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml>" GRAPH "<edge source='a' target='b'/>" END, PLAIN},
      {"<!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml>" GRAPH "<edge source='a&x;' target='b'/>" END, NULL,
       "undefined entity"});
}

TEST(what_is_not_one_plain_graph_is_refused) {
  CHECK_CASES("t.graphml", {"<graphml>" GRAPH "</graph><graph>" END, NULL, "several graphs"},
              {"<graphml>" GRAPH "<hyperedge/>" END, NULL, "<hyperedge>"},
              {"<graphml>" GRAPH "<node id='a'/>" END, NULL, "two nodes"},
              {"<graphml>" GRAPH "<edge source='a' target='c'/>" END, NULL, "not declared"},
              {"<graphml>" GRAPH "\n<edge source='a' target='b'/>", NULL,
               "t.graphml:2: bad XML: the file ends too early"},
              {"<gexf/>", NULL, "not GraphML"}, {"<graphml/>", NULL, "empty"});
}

#define DRAWN(arrows)                                                                                        \
  "<graphml><key id='y' for='edge'/><graph edgedefault='directed'><node id='a'/><node id='b'/><edge "        \
  "source='a' target='b'><data key='y'><y:Line><y:Arrows " arrows "/></y:Line></data></edge>" END

TEST(a_drawn_edge_leads_towards_its_arrowhead) {
  CHECK_CASES("t.graphml", {DRAWN("source='none' target='none'"), PLAIN},
              {DRAWN("source='delta' target='standard'"), PLAIN},
              {DRAWN("source='none' target='standard'"), "a.1>b.1", "no way back"},
              {DRAWN("source='standard' target='none'"), "b.1>a.1", "no way back"});
}

TEST(nested_graphs_are_flattened) {
  CHECK_CASES(
      "t.graphml",
      {"<graphml><key id='l' attr.name='label'/><graph edgedefault='undirected'><node id='g'><graph><node "
       "id='a'/><node id='h'><graph><node id='b'/><edge source='a' target='b'/></graph></node></graph>"
       "<data key='l'>site</data></node>" END,
       PLAIN},
      {"<graphml>" GRAPH
       "<node id='g'><graph edgedefault='directed'/></node><edge source='a' target='b'/>" END,
       PLAIN});
}

TEST(ports_may_be_given_in_the_tag) {
  CHECK_CASES("t.graphml",
              {"<graphml>" GRAPH "<edge source='a' target='b' sourceport='7' targetport='9'/>" END,
               "a.7>b.9, b.9>a.7"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(keys_have_defaults_and_types),
      cmocka_unit_test(an_edge_may_have_its_own_direction),
      cmocka_unit_test(labels_come_from_data_or_from_graphics),
      cmocka_unit_test(only_the_files_own_entities_are_expanded),
      cmocka_unit_test(what_is_not_one_plain_graph_is_refused),
      cmocka_unit_test(a_drawn_edge_leads_towards_its_arrowhead),
      cmocka_unit_test(nested_graphs_are_flattened),
      cmocka_unit_test(ports_may_be_given_in_the_tag),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
