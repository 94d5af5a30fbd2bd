// Which edges are cables, and which ports they get.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define DOUBLE "a.1>b.1, a.2>b.2, b.1>a.1, b.2>a.2"
#define NEIGHBOURS "device,port,neighbor,neighbor_port,fail\n"

TEST(edges_that_name_the_same_ports_are_one_cable) {
  CHECK_CASES("t.csv", {NEIGHBOURS "a,swp7,b,4/2\nb,4/2,a,swp7", PLAIN},
              {NEIGHBOURS "a,3,b,5\nb,5,a,3", "a.3>b.5, b.5>a.3"},
              {NEIGHBOURS "a,Gig 0/1,b,Ethernet2\nb,Eth2,a,GigabitEthernet0/1", PLAIN},
              {NEIGHBOURS "a,e1,b,e1\na,e1,b,e1\nb,e1,a,e1\nb,e1,a,e1", PLAIN},
              {NEIGHBOURS "a,e1,b,e1\nb,e2,a,e2", DOUBLE},
              {NEIGHBOURS "a,eth0,b,eth0\na,Ethernet0,b,Ethernet0", DOUBLE},
              {NEIGHBOURS "a,e1,b,e1\na,e1,c,e1", NULL, "t.csv:3: switch 'a' has two links on port e1"});
}

TEST(ports_are_headed_as_the_ends_are) {
  CHECK_CASES("t.csv", {"Device A,Device A Port,Device B,Device B Port\na,3,b,5", "a.3>b.5, b.5>a.3"},
              {"Side A,Termination A,Side B,Termination B\na,3,b,5", "a.3>b.5, b.5>a.3"},
              {"Hostname,Device ID,Local Intrfce,Port ID\na,b,3,5", "a.3>b.5, b.5>a.3"},
              {"source,target,port\na,b,443", PLAIN});
}

TEST(the_two_rows_of_a_cable_complete_each_other) {
  CHECK_CASES("t.csv", {NEIGHBOURS "a,e1,b,e1,\nb,e1,a,e1,0.1", "a.1>b.1 1/10, b.1>a.1 1/10"},
              {NEIGHBOURS "a,e1,b,e1,0.2\nb,e1,a,e1,0.1", "a.1>b.1 1/5, b.1>a.1 1/10"},
              {NEIGHBOURS "a,e1,b,e1,0.2\na,e1,b,e1,0.1", "a.1>b.1 1/5, b.1>a.1 1/5", "with another fail"});
}

TEST(a_pair_in_both_orders_is_two_links_unless_merged) {
  CHECK_CASES(
      "t.csv", {"from,to\nc,a\na,b\nb,a", "c.1>a.1, a.1>c.1, a.2>b.1, a.3>b.2, b.1>a.2, b.2>a.3", "--edges"},
      {"from,to\na,b\na,b", DOUBLE}, {"from,to\na,b\nb,a", DOUBLE, .edges = EDGES_TWO_WAY},
      {"from,to\na,b\nb,a", "a.1>b.1, b.2>a.2", .edges = EDGES_ONE_WAY},
      {"from,to,fail\na,b,0.1\na,b,0.2\na,b,0.25\nb,a,0.5\nb,a,",
       "a.1>b.1 1/10, a.2>b.2 1/5, a.3>b.3 1/4, b.1>a.1 1/2, b.2>a.2, b.3>a.3 1/4", .edges = EDGES_MERGE},
      {"from,to,src_port\na,b,4\nb,a,6", "a.4>b.6, b.6>a.4", .edges = EDGES_MERGE},
      {"from,to\nh,a\na,h", "h@a.1", .hosts = "h", .edges = EDGES_MERGE});
}

TEST(attributes_may_give_the_direction) {
  CHECK_CASES("t", {"Source,Target,Type\na,b,Directed", "a.1>b.1", "--edges two-way"},
              {"Source,Target,Type\na,b,Undirected", PLAIN}, {"Source,Target,Type\na,b,cat6", PLAIN},
              {"Source,Target,Type\na,b,Directed", PLAIN, .edges = EDGES_TWO_WAY},
              {"digraph { a -> b [dir=both] }", PLAIN}, {"digraph { a -> b [arrowhead=none] }", PLAIN},
              {"digraph { a -> b [dir=back, src_port=3] }", "b.1>a.3", "no way back"},
              {"graph { a -- b [dir=forward] }", PLAIN, "counts both ways"},
              {"digraph { a -> b; b -> a }", PLAIN, .edges = EDGES_MERGE},
              {"from,to,status\na,b,planned", PLAIN, "counts as a working link"});
}

TEST(a_named_port_is_numbered_as_an_absent_one) {
  CHECK_CASES(
      "t", {"from,to,src_port\na,b,4/2\na,c,1\na,d,", "a.1>c.1, a.2>b.1, a.3>d.1, b.1>a.2, c.1>a.1, d.1>a.3"},
      {"from,to,src_port\na,b,n/a\na,b,n/a", DOUBLE},
      {"from,to,src_port\na,b,-1", NULL, "'-1' is not a whole number"},
      {"digraph { a -> b [src_port=x, dst_port=y]; b -> a [src_port=y, dst_port=x] }", PLAIN});
}

TEST(dots_own_ports_count_where_they_can_be_interfaces) {
  CHECK_CASES("t.dot", {"graph { a:2 -- b; a:1 -- c }", "a.1>b.1, a.2>c.1, b.1>a.1, c.1>a.2"});
  CHECK_CASES("t.dot", {"graph { a:swp1 -- b:swp2:n; b:swp2 -- a:swp1 }", PLAIN},
              {"graph { a:n -- b:s; a:n -- b:s }", DOUBLE},
              {"graph { a:f0 -- b; a:f0 -- b }", DOUBLE, "not taken for a port"});
}

TEST(flags_make_hosts_and_leave_nodes_out) {
  CHECK_CASES("t",
              {"from,to\na,b\nsrv1,a\nsrv1,b", "h@a.2, a.1>b.1, h@b.2, b.1>a.1", .hosts = "x?,srv*",
               .message = "'x?'"},
              {"from,to,fail\noob,a,often\na,b", PLAIN, .without = "o[a-z]b"},
              {"from,to\na,b\nb,n/a", PLAIN, .without = "n/a"},
              {"from,to\na,TBD", "a.1>TBD.1, TBD.1>a.1", "--without 'TBD'"},
              {"from,to\na,b\n\"x,y\",b", PLAIN, .without = "x,y"},
              {"graph { a -- b -- 3; 3 [label=Bern] }", PLAIN, .without = "Be*"},
              {"graph { 1 [label=a]; 2 [label=3]; 3; 1 -- 2 -- 3 }", "a.1>3.1, 3.1>a.1", "identifier",
               .without = "3"},
              {"from,to\na,b", NULL, "no switches", .without = "*"});
}

TEST(labels_are_told_apart) {
  CHECK_CASES("t.dot", {"graph { 1 [name=a]; 2 [name=x, label=b]; 1 -- 2 }", PLAIN},
              {"graph { node [label=x]; a -- b }", "x (a).1>x (b).1, x (b).1>x (a).1"},
              {"graph { a [label=b]; a -- b }", "b (a).1>b.1, b.1>b (a).1"});
}

TEST(the_two_rows_of_a_cable_may_spell_its_ports_differently) {
  CHECK_CASES("t.csv", {NEIGHBOURS "a,ge-0/0/0.0,b,ge-0/0/1,\nb,ge-0/0/1.0,a,ge-0/0/0,", PLAIN},
              {NEIGHBOURS "a,1,b,Port 1,\nb,1,a,Port 1,", PLAIN},
              {NEIGHBOURS "a,e1,b,aabb.cc00.0200,\nb,e2,a,aa:bb:cc:00:01:00,", DOUBLE, "--edges merge"},
              {NEIGHBOURS "a,e1,b,aabb.cc00.0200,\nb,e2,a,aa:bb:cc:00:01:00,", PLAIN, .edges = EDGES_MERGE},
              {NEIGHBOURS "a,1,b,1,\nb,2,a,2,", DOUBLE},
              {NEIGHBOURS "a,4,b,501,\nb,6,a,502,", "a.4>b.6, b.6>a.4", .edges = EDGES_MERGE},
              {NEIGHBOURS "a,1,b,2,\nb,1,a,2,\nb,3,c,2,\nc,1,b,4,",
               "a.1>b.2, a.2>b.1, b.1>a.2, b.2>a.1, b.3>c.2, b.4>c.1, c.1>b.4, c.2>b.3", "--edges merge"});
}

TEST(other_columns_that_bear_on_the_cables_are_heeded) {
  CHECK_CASES(
      "t.csv", {"Device A,Slot A,Port A,Device B,Slot B,Port B\na,1,1,b,1,1\na,2,1,b,2,1", DOUBLE},
      {"from,to,bidirectional\na,b,false", "a.1>b.1", "no way back"},
      {"from,to,enabled\na,b,false", PLAIN, "counts as a working link"},
      {"from,to,count\na,b,4", PLAIN, "counts as one"}, {"from,to,count,enabled\na,b,1,true", PLAIN},
      {"Site A,Device A,Site B,Device B\nBern,a,Basel,b\nGenf,a,Basel,b", DOUBLE, "'Bern' and 'Genf'"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(edges_that_name_the_same_ports_are_one_cable),
      cmocka_unit_test(ports_are_headed_as_the_ends_are),
      cmocka_unit_test(the_two_rows_of_a_cable_complete_each_other),
      cmocka_unit_test(a_pair_in_both_orders_is_two_links_unless_merged),
      cmocka_unit_test(attributes_may_give_the_direction),
      cmocka_unit_test(a_named_port_is_numbered_as_an_absent_one),
      cmocka_unit_test(dots_own_ports_count_where_they_can_be_interfaces),
      cmocka_unit_test(flags_make_hosts_and_leave_nodes_out),
      cmocka_unit_test(labels_are_told_apart),
      cmocka_unit_test(the_two_rows_of_a_cable_may_spell_its_ports_differently),
      cmocka_unit_test(other_columns_that_bear_on_the_cables_are_heeded),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
