// The sheet of exits.
#include "tests/master/input/exits/cases.h"
#include "tests/unit.h"

#define WITH(titles) "destination,switch," titles "\n"

TEST(absent_columns_and_empty_cells_have_defaults) {
  const char *expected = "x: a@a 100 1 i 0 A, b@b 100 1 i 0 B\n";
  check_whole(EXITS("destination,switch\nx,10.0.0.1\nx,b\n"), expected);
  check_whole(
      EXITS(WITH("name,local_pref,as_path,origin,med,neighbor_as,fail,capacity,srlg") "x,a,,,,,,,,,\nx,b\n"),
      expected);
  check_whole(EXITS(WITH("name") "x,a,ix\nx,b,ix\nx,c,AS7\ny,d,7\n"),
              "x: ix@a 100 1 i 0 A, ix@b 100 1 i 0 A, AS7@c 100 1 i 0 B\ny: 7@d 100 1 i 0 B\n");
}

TEST(usual_spellings_are_understood) {
  check_whole(EXITS("Network;Router;Exit;LocPrf;AS path length;Origin;Metric;Peer AS\n"
                    "192.0.2.9/24;a;t1;200.0;3;?;4294967295;AS64501\n192.0.2.0/24;b;t2;0;0;EGP;5;64501\n"
                    "198.51.100.1;b;t2;1;1;e;5;as 1.10\n2001:db8::/32;b;t2;1;1;i;5;65546\n"),
              "192.0.2.0/24: t1@a 200 3 ? 4294967295 A, t2@b 0 0 e 5 A\n198.51.100.1/32: t2@b 1 1 e 5 B\n"
              "2001:db8::/32: t2@b 1 1 i 5 B\n");
}

TEST(an_as_path_gives_its_length_and_first_as) {
  check_whole(
      EXITS(WITH("as_path,neighbor_as") "x,a,7 7 8,\nx,b,\"(1 2) [3,4] AS7 {8,9}\",\nx,c,7 ?,9\nx,d,{7},\n"),
      "x: a@a 100 3 i 0 A, b@b 100 2 i 0 A, c@c 100 1 ? 0 B, d@d 100 1 i 0 C\n");
  check_whole(
      EXITS(WITH("as_path,as_path_length") "x,a,7 8,3\n"),
      "error: 1:2: the AS path has the length 2, but 'as_path_length' says 3; --ignore one of the columns");
  check_part(EXITS(WITH("as_path,origin") "x,a,7 i,e\n"), "1:2: the AS path ends with another origin");
  check_part(EXITS(WITH("as_path") "x,a,7 {8\n"), "1:2: as_path: '7 {8' is not an external route's AS path");
  check_part(EXITS(WITH("as_path") "x,a,[7 8]\n"), "'[7 8]' is not an external route's AS path");
}

TEST(rows_keep_their_order_and_count_once) {
  enter_scratch();
  write_file("1", "prefix,router\nx,b\ny,b\nz,a\nx,a\ny,a\nx,b\nz,b\n");
  NetworkInput *network = small_network();
  ExitTable table = {0};
  assert_true(read_exit_table((const char *[]){"1", "1"}, 2, NULL, network, &table, &(Error){0}));
  leave_scratch();
  assert_int_equal(table.row_count, 6);
  assert_int_equal(interner_count(&table.route_lists), 2);
  assert_int_equal(*interned_note(&table.destinations, 0), *interned_note(&table.destinations, 1));
  exit_table_release(&table);
  network_input_free(network);
}

TEST(any_row_may_give_an_exits_figures) {
  check_part(EXITS(WITH("fail,capacity,srlg") "x,a,,,\ny,a,1%,,p;q\nz,a,0.01,10G,p;q\n"),
             "exit a (1:2) fail 0.01 capacity 1e+10 bit/s srlg p;q\n");
  check_part(EXITS(WITH("mtbf,mttr") "x,a,99,1\n"), "exit a (1:2) fail 0.01\n");
  const char *named[] = {WITH("risk") "x,a,0.5\n", "prefix,router\nx,b\n", NULL};
  check_part(outcome_of_exits(small_network(), named, "risk"), "exit a (1:2) fail 0.5\n");
}

TEST(a_paths_length_is_no_distance) {
  NetworkInput *network = small_network();
  assert_true(read_default_lifetime(network->rationals, "1", "1h", &network->default_lifetime, &(Error){0}));
  check_whole(outcome_of_exits(network, (const char *[]){WITH("path_length") "x,a,2\n", NULL}, NULL),
              "x: a@a 100 2 i 0 A\n");
}

TEST(figures_that_differ_are_refused_with_both_lines) {
  check_whole(EXITS(WITH("fail") "x,a,\ny,a,0.1\nz,a,0.2\n"),
              "error: 1:4: the exit 'a' has another probability of failure on line 3");
  check_whole(EXITS(WITH("capacity") "x,a,1\n", WITH("capacity") "y,a,2\n"),
              "error: 2:2: the exit 'a' has another capacity on line 2 of 1");
  check_whole(EXITS(WITH("srlg") "x,a,p\ny,a,q\n"), "error: 1:3: the exit 'a' has another srlg on line 2");
  check_whole(EXITS(WITH("capacity") "x,a,1G\ny,b,2\n"),
              "error: 1:3: all capacities need a unit, or none; this has none, unlike that on line 2");
}

TEST(bad_cells_are_refused) {
  check_part(EXITS(WITH("med") "x,bb,1\n"), "error: 1:2: switch: unknown switch 'bb'");
  check_whole(EXITS(WITH("med") "x,,1\n"), "error: 1:2: the row has no switch");
  check_whole(EXITS(WITH("med") ",a,1\n"), "error: 1:2: the row has no destination");
  check_whole(EXITS(WITH("med") "x,a,4294967296\n"),
              "error: 1:2: med: '4294967296' is not a whole number from 0 to 4294967295");
  check_part(EXITS(WITH("local_pref") "x,a,-1\n"), "local_pref: '-1' is not a whole number");
  check_part(EXITS(WITH("origin") "x,a,bgp\n"), "1:2: origin: 'bgp' is not igp, egp or incomplete");
  check_part(EXITS(WITH("capacity") "x,a,0\n"), "1:2: capacity: '0' is not above 0");
  check_part(EXITS(WITH("capacity") "x,a,-1G\n"), "error: 1:2: capacity: ");
  check_part(EXITS(WITH("fail") "x,a,2\n"), "error: 1:2: fail: ");
}

TEST(bad_names_are_refused) {
  check_part(EXITS(WITH("med") "b,a,1\n"),
             "1:2: the destination 'b' is also a switch's name, so --to could never");
  check_part(EXITS(WITH("med") "10.0.0.1,b,1\n"), "the destination '10.0.0.1' is also a switch's name");
  check_part(EXITS(WITH("med") "10.0.0.0/33,a,1\n"),
             "1:2: the destination '10.0.0.0/33' is not a valid prefix");
  char *destination = format_string(WITH("name") "%05000d,a,t\n", 0),
       *exit = format_string(WITH("name") "x,a,%05000d\n", 0);
  check_part(EXITS(destination), "the destination's name is longer than the limit");
  check_part(EXITS(exit), "the exit's name is longer than the limit");
  free(destination);
  free(exit);
}

TEST(there_must_be_a_row) {
  check_whole(EXITS(WITH("med")), "error: 1: there is no external route, or all are left out");
  check_part(EXITS(WITH("med") "x,out,1\n", WITH("med")), "error: --exits: there is no external route");
  check_part(EXITS("where,who\nx,a\n"), "a list of exits needs a header row with destination and switch");
  check_whole(EXITS(""), "error: 1: the file is empty");
}

TEST(what_is_not_read_gets_a_warning) {
  check_whole(
      EXITS(WITH("med") "y,out,1\nx,a,1\n", WITH("med")),
      "x: a@a 100 1 i 1 A\nwarning: 1: 1 row is left out, since --without names its switch\nwarning: 2 "
      "has no rows\n");
  check_part(EXITS(WITH("weight") "x,a,5\n"), "'weight'");
  check_part(EXITS(WITH("fail") "x,a,0.999\n"), "warning: 1:2: the exit 'a' is down 99.9% of the time");
  check_part(EXITS(WITH("mtbf,mttr") "x,a,9,\n"), "warning: 1:2: the row lacks a repair time");
}

TEST(the_column_rules_apply) {
  ColumnRules rules = {0};
  assert_true(add_column_rule(&rules, RULE_RENAME, "Ziel=destination", &(Error){0}));
  assert_true(add_column_rule(&rules, RULE_WHERE, "state=up", &(Error){0}));
  assert_true(add_column_rule(&rules, RULE_IGNORE, "med", &(Error){0}));
  NetworkInput *network = small_network();
  network->intake.rules = &rules;
  check_whole(outcome_of_exits(network,
                               (const char *[]){"Ziel,router,state,med\nx,a,up,5\nx,b,down,5\n", NULL}, NULL),
              "x: a@a 100 1 i 0 A\n");
  column_rules_release(&rules);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(absent_columns_and_empty_cells_have_defaults),
      cmocka_unit_test(usual_spellings_are_understood),
      cmocka_unit_test(an_as_path_gives_its_length_and_first_as),
      cmocka_unit_test(rows_keep_their_order_and_count_once),
      cmocka_unit_test(any_row_may_give_an_exits_figures),
      cmocka_unit_test(a_paths_length_is_no_distance),
      cmocka_unit_test(figures_that_differ_are_refused_with_both_lines),
      cmocka_unit_test(bad_cells_are_refused),
      cmocka_unit_test(bad_names_are_refused),
      cmocka_unit_test(there_must_be_a_row),
      cmocka_unit_test(what_is_not_read_gets_a_warning),
      cmocka_unit_test(the_column_rules_apply),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
