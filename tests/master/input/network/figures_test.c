// How often links fail, how long they are, and what they carry.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"

TEST(each_figure_gives_a_probability) {
  CHECK_CASES(
      "t", {"from,to,unavailability\na,b,0.1", TENTH}, {"from,to,availability\na,b,0.9", TENTH},
      {"from,to,Availability\na,b,90", TENTH}, {"from;to;availability\na;b;90,0 %", TENTH},
      {"from,to,Availability [%]\na,b,0.5", "a.1>b.1 199/200, b.1>a.1 199/200", "down 99.5% of the time"},
      {"from,to,availability\na,b,1", "a.1>b.1 0, b.1>a.1 0"}, {"from,to,fail_pct\na,b,10", TENTH},
      {"from,to,MTBF,MTTR\na,b,90,10", TENTH}, {"from,to,MTBF (days),MTTR (h)\na,b,3,8", TENTH},
      {"from,to,mtbf_years,mttrHours\na,b,0.9,876", TENTH},
      {"graph { a -- b [mtbf=\"1.5 h\", mttr=\"10min\"] }", TENTH},
      {"from,to,loss\na,b,0.1", TENTH, .fail_from = "loss"},
      {"from,to,Packet Loss (%),fail\na,b,10,1", TENTH, .fail_from = "packet_loss"},
      {"from,to,avail_2024\na,b,90", TENTH, .fail_from = "avail_2024"});
}

TEST(the_first_figure_that_a_link_has_counts) {
  CHECK_CASES("t.csv", {"from,to,mtbf,mttr,availability,unavailability,fail\na,b,1,1,0.5,0.5,0.1", TENTH},
              {"from,to,mtbf,mttr,availability,unavailability,fail\na,b,1,1,0.5,0.1,", TENTH},
              {"from,to,mtbf,mttr,availability,fail\na,b,1,1,0.9,", TENTH},
              {"from,to,mtbf,fail\na,b,1,0.1", TENTH});
}

TEST(a_bad_figure_is_refused) {
  CHECK_CASES("t.csv", {"from,to,availability\na,b,101", NULL, "above 100%"},
              {"from,to,mtbf,mttr\na,b,0,0", NULL, "both 0"},
              {"from,to,MTBF (days),MTTR\na,b,3,8", NULL, "the mtbf has a unit and the mttr has none"},
              {"from,to,MTBF (moons),MTTR (h)\na,b,3,8", NULL, "'moons'"},
              {"from,to,fail\na,b,1 km", NULL, "'1 km'"},
              {"from,to,loss\na,b,0", NULL, "--fail-from names; the choices are loss", .fail_from = "los"});
}

TEST(a_figure_that_is_not_read_gets_a_warning) {
  CHECK_CASES(
      "t", {"from,to,packetloss\na,b,0.1", PLAIN, "--fail-from 'packetloss'"},
      {"from,to,fail,Reliability\na,b,0.1,0.9", TENTH, "'Reliability' is ignored"},
      {"from,to,mtbf\na,b,100", PLAIN, "--fail-from"},
      {"from,to,availability\na,b,high", PLAIN, "'availability' is ignored"},
      {"from,to,reliability\na,b,0.9", "a.1>b.1 9/10, b.1>a.1 9/10", "rename", .fail_from = "reliability"},
      {"graph { availability=99; a -- b }", PLAIN, "on the graph"},
      {"graph { a [mttr=4]; a -- b }", PLAIN, "`pnk availability`"},
      {"from,to,fail\na,h,0.1", "h@a.1", "link to a host", .hosts = "h"},
      {"from,to,loss,availability_zone,Loss (dB),failover\na,b,,2,3,1", PLAIN,
       "'availability_zone', 'Loss (dB)' and 'failover' are not read"});
}

#define LENGTHS(first, second) "a.1>b.1 *" first ", b.1>a.1 *" first ", b.2>c.1 *" second ", c.1>b.2 *" second

TEST(lengths_are_brought_to_one_unit) {
  CHECK_CASES(
      "t.csv", {"from,to,d\na,b,70 km\nb,c,5km", LENGTHS("70", "5"), NULL, "d"},
      {"from,to,d\na,b,500 m\nb,c,2 km", LENGTHS("1/2", "2"), NULL, "d"},
      {"from;to;Length (m)\na;b;1,5 km\nb;c;2", LENGTHS("1500", "2"), NULL, "length"},
      {"from,to,km\na,b,125 mi\nb,c,2", LENGTHS("25146/125", "2"), NULL, "km"},
      {"from,to,length,length_unit\na,b,2,m\nb,c,50,cm", LENGTHS("2", "1/2"), NULL, "length"},
      {"from,to,d\na,b,2 ms\nb,c,500 us", LENGTHS("2", "1/2"), NULL, "d"},
      {"from,to,d\na,b,2 spans\nb,c,3 spans", LENGTHS("2", "3"), NULL, "d"},
      {"from,to,d\na,b,2 km\nb,c,3 ms", NULL, "t.csv:3: d of the link from 'b' to 'c': the unit 'ms'", "d"},
      {"from,to,d\na,b,2 km\nb,c,3", NULL, "it has no unit", "d"},
      {"from,to,d\na,b,0x10", NULL, "is not a length", "d"});
}

static void assert_number(const Topology *topology, Rational number, uint64_t numerator,
                          uint64_t denominator) {
  assert_int_equal(number, rational_fraction(open_table(topology), numerator, denominator));
}

static const char *const RISKY = "graph { a [availability=99, srlg=site]\n"
                                 "a -- b [srlg=\"duct; site;duct\", capacity=\"10G\", km=0]\n"
                                 "b -- c [km=\"2 km\"] }";

TEST(extras_are_read_on_request) {
  Error error = {0};
  NetworkInput *input = load_text_with(
      "t.dot", RISKY, &(NetworkOptions){.length = "km", .extras = WITH_RISKS | WITH_TRAFFIC}, &error);
  assert_non_null(input);
  assert_int_equal(input->warnings.count, 0);
  Topology *topology = take_topology(input);
  assert_number(topology, topology->switch_fails.items[0], 1, 100);
  assert_int_equal(topology->switch_fails.items[1], NO_RATIONAL);
  assert_true(topology->capacity_has_unit);
  assert_number(topology, topology->capacities.items[1], 10000000000, 1);
  assert_int_equal(topology->capacities.items[2], NO_RATIONAL);
  assert_number(topology, topology->lengths.items[0], 0, 1);
  assert_number(topology, topology->lengths.items[3], 2, 1);
  assert_string_equal(topology->srlgs.items[1].name, "duct");
  assert_int_equal(topology->srlgs.items[1].line, 2);
  const SrlgMember members[] = {{0, 1}, {0, 0}, {1, 1}, {1, 0}};
  assert_int_equal(topology->link_srlgs.count, LENGTH(members));
  assert_memory_equal(topology->link_srlgs.items, members, sizeof members);
  assert_int_equal(topology->switch_srlgs.count, 1);
  topology_free(topology);
  CHECK_CASES("t.dot", {"graph { a -- b [capacity=\"OC-48\"] }", PLAIN});
}

TEST(a_unit_may_have_an_attribute_of_its_own) {
  CHECK_CASES("t", {"from,to,mtbf,mttr,mtbf_unit,mttr_unit\na,b,3,8,days,hours", TENTH},
              {"from,to,MTBF,Unit,MTTR (h)\na,b,3,days,8", TENTH},
              {"graph { a -- b [mtbf=\"72 h\", mtbfUnit=years, mttr=\"8 h\"] }", TENTH},
              {"from,to,fail,fail units\na,b,10,percent", TENTH}, {"from,to,fail,Unit\na,b,0.1,sales", TENTH},
              {"from,to,d,Unit\na,b,500,m\nb,c,2,km", LENGTHS("1/2", "2"), NULL, "d"},
              {"from,to,d,x,Unit\na,b,500,1,m\nb,c,2,1,km", LENGTHS("500", "2"), "rename it 'd unit'", "d"});
}

TEST(a_figure_on_another_scale_is_not_taken_for_a_probability) {
  CHECK_CASES("t.csv", {"from,to,loss (ppm)\na,b,0.5", NULL, "has a unit", .fail_from = "loss"},
              {"from,to,downtime_min\na,b,0.5", NULL, "has a unit", .fail_from = "downtime"},
              {"from,to,availability (nines)\na,b,4", PLAIN, "convert it"},
              {"from,to,availability\na,b,24/7", PLAIN, "'availability' is ignored"},
              {"from,to,availability\na,b,24/25", "a.1>b.1 1/25, b.1>a.1 1/25"},
              {"from,to,availability\na,b,99\nb,c,24/7", NULL, "'24/7' is not a probability"},
              {"from,to,loss (2024)\na,b,0.1", TENTH, .fail_from = "loss"});
}

TEST(a_nested_figure_gets_a_warning) {
  CHECK_CASES(
      "t",
      {"{\"nodes\": [\"a\", \"b\"], \"links\": [{\"source\": \"a\", \"target\": \"b\", \"sla\": {\"2024\": "
       "{\"availability\": 0.9}}}]}",
       PLAIN, "'availability' on line 1 is ignored"},
      {"graph [ node [ id \"a\" ] node [ id \"b\" ] edge [ source \"a\" info [ fail 0.1 ] target \"b\" ] ]",
       PLAIN, "'fail' on line 1 is ignored"},
      {"graph [ node [ id \"a\" ] node [ id \"b\" ] edge [ source \"a\" look [ x [ y 1 ] ] target \"b\" ] ]",
       PLAIN, "'look' is not read"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_figure_gives_a_probability),
      cmocka_unit_test(the_first_figure_that_a_link_has_counts),
      cmocka_unit_test(a_bad_figure_is_refused),
      cmocka_unit_test(a_figure_that_is_not_read_gets_a_warning),
      cmocka_unit_test(lengths_are_brought_to_one_unit),
      cmocka_unit_test(extras_are_read_on_request),
      cmocka_unit_test(a_unit_may_have_an_attribute_of_its_own),
      cmocka_unit_test(a_figure_on_another_scale_is_not_taken_for_a_probability),
      cmocka_unit_test(a_nested_figure_gets_a_warning),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
