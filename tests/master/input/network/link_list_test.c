// Link lists as spreadsheets and scripts save them.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"

TEST(any_separator_and_layout_gives_the_same_network) {
  CHECK_CASES("t.csv", {"source,target,fail\na,b,0.1", TENTH}, {"source\ttarget\tfail\na\tb\t0,1\n", TENTH},
              {"From;To;Fail\r\na;b;0,1\r\n;;\r\n", TENTH}, {"from|to|fail\na|b|1/10", TENTH},
              {"# source target  fail\na   b 1e-1\n", TENTH},
              {"sep=;\nLinks from A to B;;\n\"Q3 draft\n\nsource;target;fail\n\na;b;10 %\n", TENTH},
              {"Note, FAIL , Target ,Source,\n\"x, \"\"y\"\"\nz\", 10% , \"b\" ,\u00A0a\u200B ,\n", TENTH},
              {"source,target,fail,rack\na,b,0.1,19\" wide\n", TENTH}, {"from,to,fail\na,b,\"0,1\"", TENTH},
              {"source,target,Fail (%)\na,b,10\n", TENTH},
              {"source,target,fail\n# checked\na,b,0.1\nTotal,,0.1\n", TENTH});
}

TEST(cells_may_be_absent_or_typed_loosely) {
  CHECK_CASES("t.csv", {"source,target,fail\na,b,\n", PLAIN}, {"source,target,fail\na,b\n", PLAIN},
              {"source,target,Src Port,dst-port\na,b,3.0,\n", "a.3>b.1, b.1>a.3"},
              {"source,target\nLeo\u0301n,b\nb,Le&oacute;n\nb,c",
               "León.1>b.1, León.2>b.2, b.1>León.1, b.2>León.2, b.3>c.1, c.1>b.3", "both directions"},
              {"source,target\n\"#1\",b\n", "#1.1>b.1, b.1>#1.1"});
}

TEST(other_numbers_settle_the_decimal_mark) {
  CHECK_CASES("t.csv", {"from;to;km\na;b;1.234,5", "a.1>b.1 *2469/2, b.1>a.1 *2469/2", NULL, "km"},
              {"from;to;km\na;b;1\u00A0234", "a.1>b.1 *1234, b.1>a.1 *1234", NULL, "km"},
              {"from,to,km\na,b,\"1,234,567\"", "a.1>b.1 *1234567, b.1>a.1 *1234567", NULL, "km"},
              {"from,to,km\na,b,1.250", "a.1>b.1 *5/4, b.1>a.1 *5/4", NULL, "km"},
              {"from;to;km;fail\na;b;1.250;0,1", "a.1>b.1 1/10 *1250, b.1>a.1 1/10 *1250", NULL, "km"},
              {"from;to;km;fail\na;b;1,250;0,1", "a.1>b.1 1/10 *5/4, b.1>a.1 1/10 *5/4", NULL, "km"},
              {"from,to,km,fail\na,b,\"1,250\",0.1", "a.1>b.1 1/10 *1250, b.1>a.1 1/10 *1250", NULL, "km"},
              {"from;to;fail\na;b;1,250%", "a.1>b.1 1/80, b.1>a.1 1/80"},
              {"from;to;km;mtbf;mttr\na;b;1.2 km;2.000;4", NULL, "in '2.000'", "km"},
              {"from;to;km\na;b;1.250", NULL, "t.csv:2: in '1.250'", "km"},
              {"from,to,km\na,b,\"1,250\"", NULL, "in '1,250'", "km"});
}

TEST(a_row_that_could_mean_two_things_is_refused) {
  CHECK_CASES(
      "t.csv", {"source,target,fail\na,b,0,1\n", NULL, "t.csv:2: '0,1' may be two cells"},
      {"source,target,fail,note\na,b,0,001\n", NULL, "decimal comma"},
      {"source,target,fail,note\na,b,0,5,\n", NULL, "decimal comma"},
      {"source,target,fail,km\na,b,0,100\n", "a.1>b.1 0, b.1>a.1 0"},
      {"source,target\nPortland, Maine,b\n", NULL, "no name"},
      {"source,target,fail\n#a,b,0.1\n", NULL, "comment or a link"},
      {"source,target,fail\n,,%\na,b,0.1\n", NULL, "has no source"},
      {"source,target,fail\na,b,0.1\nto,from,km\n", "a.1>b.1 1/10, b.1>a.1 1/10",
       "t.csv:3: another table starts here"},
      {"source,target,note\na,b,\"x\nb,c,\nc,d,\"y\"\n", NULL, "t.csv:2: a quoted cell is not closed"},
      {"source target fail\na 0.1\n", NULL, "fewer cells"});
}

TEST(a_bad_header_or_cell_is_named) {
  CHECK_CASES("t.csv", {"a,b\nc,d\n", NULL, "needs a header row"},
              {"source,target,fail,fail\na,b,0,1\n", NULL, "columns 3 and 4"},
              {"source,from,to\nx,a,b\n", NULL, "columns 1 and 2"}, {"source,target,fail\n", NULL, "empty"},
              {"source,target,fail\n\n\"x\ny\",b,0\na,b,often\n", NULL,
               "t.csv:5: fail of the link from 'a' to 'b': 'often'"},
              {"source,target,fail\na,b,NaN\n", NULL, "'NaN'"},
              {"source,target,fail\na,,0.1\n", NULL, "has no target"},
              {"source,target,fail\na,\033[32mb,0.1\n", NULL, "colour codes"});
}

TEST(likely_slips_get_a_warning) {
  CHECK_CASES("t.csv", {"from,to\na,b\nb,a\n", "a.1>b.1, a.2>b.2, b.1>a.1, b.2>a.2", "both directions"},
              {"from,to\nb,B.\n", "b.1>B..1, B..1>b.1", "'b' and 'B.' look alike"},
              {"from,to,Failure probability\na,b,0.1\n", PLAIN, "'Failure probability' is ignored"});
}

#define ROW "a.1>b.1, b.1>a.1, b.2>c.1, c.1>b.2"

TEST(the_ends_have_many_titles) {
  CHECK_CASES("t.csv", {"src,dst\na,b", PLAIN}, {"Node Z,Node A\nb,a", PLAIN}, {"node1,node2\na,b", PLAIN},
              {"#,A-End,Z-End\n1,a,b", PLAIN}, {"Site A,Device A,Site B,Device B\nx,a,y,b", PLAIN},
              {"source,target,src,dst\na,b,x,y", PLAIN}, {"to_node from_node\nb a", PLAIN},
              {"Start,End\nsource,target\na,b", PLAIN}, {"hostname,neighbor\na,b", PLAIN},
              {"# Links from A to B\n# FromNodeId\tToNodeId\na\tb", PLAIN},
              {"| From | To |\n|---|---|\n| a | b |", PLAIN},
              {"Netz\nVon;Nach;fail\na;b;0,1", TENTH, .ends = "von,nach"},
              {"Von,Nach\na,b", NULL, "no row has the columns 'Von' and 'Bis'", .ends = "Von,Bis"},
              {"Von,Nach\na,b", NULL, "--ends takes two", .ends = "Von"},
              {"src,dst\na,b\nsrc,dst\nb,c", "a.1>b.1, b.1>a.1", "t.csv:3: another table starts here"});
}

TEST(a_list_may_have_no_header) {
  CHECK_CASES("t.txt", {"a b\nb c", ROW}, {"% KONECT\n# from here to there\na,b\n# x,y\nb,c", ROW},
              {"a \t b # the first\nb\tc", ROW}, {"a|b|-1\nb|c|0", ROW, "--columns"},
              {"a,1 b,2\nb,2 c,3", "a,1.1>b,2.1, b,2.1>a,1.1, b,2.2>c,3.1, c,3.1>b,2.2"},
              {"a 1,b 2\nb 2,c 3", "a 1.1>b 2.1, b 2.1>a 1.1, b 2.2>c 3.1, c 3.1>b 2.2"},
              {"node1 node2\nnode2 c", "node1.1>node2.1, node2.1>node1.1, node2.2>c.1, c.1>node2.2"},
              {"a src\nsrc dst", "a.1>src.1, src.1>a.1, src.2>dst.1, dst.1>src.2"},
              {"Hier,Dort\na,b\nb,c", NULL, "--ends A,B, or if it has no header, give one with --columns"});
}

TEST(columns_may_be_named_by_a_flag) {
  CHECK_CASES("t.txt", {"0,1;b;a", TENTH, .columns = "fail,target,source"},
              {"a b 7 0.1", TENTH, .columns = "source,target,,fail"},
              {"a b 0.1 7", TENTH, "after the first 3", .columns = "source,target,fail"},
              {"Von;Nach;Ausfall\na;b;0,1", TENTH, .columns = "source,target,fail"},
              {"src,dst,x\na,b,0.1", TENTH, .columns = "source,target,fail"},
              {"a b", PLAIN, .ends = "u,v", .columns = "u,v"},
              {"a b", NULL, "must name the two ends", .columns = "u,v"},
              {"graph { a -- b }", NULL, "--columns is for a link list", .columns = "source,target"});
}

TEST(tabs_and_spaces_may_line_up_the_columns) {
  CHECK_CASES("t.txt", {"source\ttarget  fail\na \t b\t0.1", TENTH}, {"source\ttarget\tfail\na b 0.1", TENTH},
              {"source\t\ttarget\tfail\na\tb\t0.1", TENTH}, {"source target fail\n\"a\"\tb\t0.1", TENTH},
              {"source\ttarget\tfail\nSt. Gallen\tb", "St. Gallen.1>b.1, b.1>St. Gallen.1"},
              {"source\ttarget\tfail\na\tRack 2\t", "a.1>Rack 2.1, Rack 2.1>a.1"});
}

TEST(lined_up_cells_may_hold_spaces) {
  CHECK_CASES("t.txt", {"Node A\t\tNode B\t\tfail\na\t\tb\t0.1", TENTH},
              {"Node A    Node B\na         b", PLAIN},
              {"from  to  MTBF (h)  MTTR (h)\na     b   9         1", TENTH},
              {"from\t\tto\t\tfail\nSt. Gallen\tb\t0.1", "St. Gallen.1>b.1 1/10, b.1>St. Gallen.1 1/10"},
              {"source target  fail\na b  0.1", TENTH}, {"Node A  Node B  fail\na  b", NULL, "fewer cells"},
              {"| from | to | fail |\n|:--|:--|--:|\n| a | b | 0.1 |", TENTH},
              {"a b {'fail': 0.1}", NULL, "Python dictionaries"},
              {"Von,Nach\na,b", "Von.1>Nach.1, Nach.1>Von.1, a.1>b.1, b.1>a.1", "use --ends",
               .columns = "source,target"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_separator_and_layout_gives_the_same_network),
      cmocka_unit_test(cells_may_be_absent_or_typed_loosely),
      cmocka_unit_test(other_numbers_settle_the_decimal_mark),
      cmocka_unit_test(a_row_that_could_mean_two_things_is_refused),
      cmocka_unit_test(a_bad_header_or_cell_is_named),
      cmocka_unit_test(likely_slips_get_a_warning),
      cmocka_unit_test(the_ends_have_many_titles),
      cmocka_unit_test(a_list_may_have_no_header),
      cmocka_unit_test(columns_may_be_named_by_a_flag),
      cmocka_unit_test(tabs_and_spaces_may_line_up_the_columns),
      cmocka_unit_test(lined_up_cells_may_hold_spaces),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
