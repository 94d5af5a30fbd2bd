// OSPF's databases as text.
#include "tests/master/input/lsdb/cases.h"
#include "tests/unit.h"

#define NETWORKS "Net Link States (Area 0)\n"
#define NETWORK(age, origin)                                                                                 \
  HEADER(age, "Network Links", "10.0.1.1", origin, "80000001", "0x1") "Length: 28\nNetwork Mask: /24\n"
#define ON_A_LAN ROUTERS ROUTER("1.1.1.1", "1") LINK("a Transit Network", "10.0.1.1", "10.0.1.1", "5")
#define EXTERNAL(type, metric, forwarding)                                                                   \
  HEADER("1", "AS External Link", "0.0.0.0", "1.1.1.1", "80000001", "0x1")                                   \
  "Length: 36\nNetwork Mask: /0\nMetric Type: " type "\nMetric: " metric "\nForward Address: " forwarding "\n"
#define EXTERNALS "Type-5 AS External Link States\n"
#define OPAQUE(id, length)                                                                                   \
  "Type-10 Opaque Link Area Link States (Area 0)\n" HEADER("1", "Opaque Area Link", id, "1.1.1.1",           \
                                                           "80000001", "0x1") "Length: " length "\n"
#define JUNOS "OSPF database, Area 0.0.0.1\n"
#define JUNOS_ROW(type, options) type " *1.1.1.1 1.1.1.1 0x80000001 7 " options " 0x1 24\n"
#define JUNOS_ROUTER JUNOS JUNOS_ROW("Router", "0x22") "bits 0x0, link count 0\n"

TEST(every_vendor_gives_the_same_database) {
  check_seed("ospf_frr.txt", OSPF_SEED, "FRR text", "'show ip ospf database router'");
  check_seed("ospf_ios.txt", OSPF_SEED, "Cisco text", "'show ip ospf database router'");
  check_seed("ospf_ios_xr.txt", OSPF_SEED, "Cisco text", "'show ospf database router'");
  check_seed("ospf_nx_os.txt", OSPF_SEED, "Cisco text", "'show ip ospf database detail'");
  check_seed("ospf_junos.txt", OSPF_SEED, "Junos text", "'show ospf database extensive'");
}

TEST(the_newest_copy_counts) {
  CHECK_CASES(
      {ROUTERS COPY("1", "80000002", "0x1", "1") COPY("1", "80000001", "0x2", "2"), WITH_METRIC("1")},
      {ROUTERS COPY("1", "FFFFFFFF", "0x1", "1") COPY("1", "00000001", "0x1", "2"), WITH_METRIC("2")},
      {ROUTERS COPY("1", "80000001", "0x1", "1") COPY("1", "80000001", "0x2", "2"), WITH_METRIC("2")},
      {ROUTERS COPY("902", "80000001", "0x1", "1") COPY("1", "80000001", "0x1", "2"), WITH_METRIC("2")},
      {ROUTERS COPY("901", "80000001", "0x1", "1") COPY("1", "80000001", "0x1", "2"), WITH_METRIC("1")},
      {ROUTERS COPY("MAXAGE(3601)", "80000001", "0x1", "1") COPY("1", "80000002", "0x1", "2"),
       WITH_METRIC("2")},
      {ROUTERS COPY("5 (DoNotAge)", "80000001", "0x1", "1"), WITH_METRIC("1")},
      {ROUTERS COPY("32773", "80000001", "0x1", "1"), WITH_METRIC("1")});
}

TEST(an_aged_copy_removes_older_ones) {
  static const char TEXT[] =
      ROUTERS COPY("1", "80000001", "0x1", "1") COPY("3600", "80000001", "0x1", "1") ROUTER("2.2.2.2", "0");
  CHECK_CASES(
      {TEXT, "2.2.2.2@0:;"},
      {ROUTERS COPY("3600", "80000001", "0x1", "1"), NULL, "t:3: all of the database has aged out"},
      {ROUTERS COPY("1", "80000001", "0x1", "1") COPY("3600", "80000002", "0x1", "1"), NULL, "has aged out"});
  Lsdb lsdb = {0};
  assert_true(read_lsdb("t", TEXT, &(Intake){0}, &lsdb, &(Error){0}));
  assert_int_equal(lsdb.lsa_count, 1);
  assert_int_equal(lsdb.replaced_count, 1);
  assert_int_equal(lsdb.aged_count, 1);
  lsdb_release(&lsdb);
}

TEST(a_lan_is_that_of_the_router_that_claims_it) {
  CHECK_CASES({ON_A_LAN NETWORKS NETWORK("1", "7.7.7.7") "Attached Router: 7.7.7.7\n" NETWORK(
                   "9", "1.1.1.1") "Attached Router: 1.1.1.1\n",
               "1.1.1.1@0: >10.0.1.1 5 from 10.0.1.1; 10.0.1.1@0 10.0.1.0/24 = 1.1.1.1;"},
              {ON_A_LAN NETWORKS NETWORK("3600", "1.1.1.1"), "1.1.1.1@0: >? 5 from 10.0.1.1;"});
}

TEST(options_and_metrics_have_their_meanings) {
  CHECK_CASES(
      {JUNOS JUNOS_ROW("Router", "0x20") "bits 0x0, link count 0\n", "1.1.1.1@1 stub:;"},
      {ONE_ROUTER "Options: 0x0  : *|-|-|-|-|-|-|-\n", "1.1.1.1@0 stub:;"},
      {ONE_ROUTER EXTERNALS EXTERNAL("1", "7", "0.0.0.0"), "1.1.1.1@0:; e1 1.1.1.1@0 0.0.0.0/0 7;"},
      {ONE_ROUTER EXTERNALS EXTERNAL("1", "16777215", "0.0.0.0"), "1.1.1.1@0:;"},
      {JUNOS_ROUTER JUNOS_ROW(
           "Extern", "0x22") "mask 255.0.0.0\nType 1, TOS 0x0, metric 3, fwd addr 0.0.0.0, tag 0.0.0.0\n",
       "1.1.1.1@1:; e1 1.1.1.1@0 1.0.0.0/8 3;"});
}

TEST(what_is_not_modelled_is_named) {
  CHECK_CASES(
      {ROUTERS ROUTER("1.1.1.1", "1") LINK("a Virtual Link", "2.2.2.2", "10.0.0.1", "5"), "1.1.1.1@0:;",
       "t:10: virtual links"},
      {ONE_ROUTER "Type-7 AS External Link States (Area 1)\n" EXTERNAL("2", "7", "10.0.0.1"), "1.1.1.1@0:;",
       "t:11: NSSA"},
      {ONE_ROUTER EXTERNALS EXTERNAL("2", "7", "10.0.0.1"), "1.1.1.1@0:; e2 1.1.1.1@0 0.0.0.0/0 7;",
       "t:21: forwarding addresses"},
      {ROUTERS COPY("1", "80000001", "0x1", "1") "MTID 32 Metrics: 9\n", WITH_METRIC("1"),
       "t:14: IPv6 and other"},
      {ONE_ROUTER "OSPFv3 Router with ID (1.1.1.1) (Process ID 1)\nRouter Link States (Area 0)\nLS age: 1\n",
       "1.1.1.1@0:;", "t:10: IPv6"},
      {ONE_ROUTER OPAQUE("1.0.0.1", "124"), "1.1.1.1@0:;", "traffic engineering"},
      {ONE_ROUTER OPAQUE("1.0.0.0", "28") "MPLS TE router ID : 1.1.1.1\n", "1.1.1.1@0:;"},
      {ONE_ROUTER OPAQUE("4.0.0.0", "36") "Traffic Engineering Support\n", "1.1.1.1@0:;"},
      {ONE_ROUTER OPAQUE("4.0.0.0", "52") "Segment Routing Range TLV\n", "1.1.1.1@0:;", "segment routing"},
      {ONE_ROUTER OPAQUE("7.0.0.1", "44"), "1.1.1.1@0:;", "segment routing"},
      {ONE_ROUTER EXTERNALS "Link ID ADV Router Age Seq#\n", "1.1.1.1@0:;",
       "t:11: the capture has only the headers of the external LSAs"});
}

TEST(a_fragment_gets_the_command) {
  CHECK_CASES({ROUTERS "Link ID ADV Router Age\n1.1.1.1 1.1.1.1 7\n", NULL,
               "t:3: the capture has only the database's headers, and not the links; give the output of "
               "'show ip ospf database router'"},
              {JUNOS JUNOS_ROW("Router", "0x22"), NULL,
               "headers, and not the links; give the output of 'show ospf database extensive'"},
              {PROCESS("1.1.1.1", "1") "LSA Type Count Delete Maxage\n", NULL,
               "t:2: the capture only counts the LSAs"},
              {"ops@r1> show ospf database summary\n12 Router LSAs\n", NULL,
               "only counts the LSAs; give the output of 'show ospf"},
              {ROUTERS, NULL, "t:1: the database is empty"},
              {"r1#show ip ospf database\n% Invalid input\n", NULL, "t:1: this command printed no database"},
              {"", NULL, "t: there is no link-state database"},
              {"OSPF3 database, Area 0.0.0.0\n", NULL, "t:1: this is a database of OSPFv3"},
              {NETWORKS NETWORK("1", "1.1.1.1") "Attached Router: 1.1.1.1\n", NULL,
               "t: the capture has no router LSAs"},
              {ON_A_LAN, NULL,
               "t:10: this link leads to a transit network, but the capture has no network LSAs; give"},
              {ROUTER("1.1.1.1", "0"), NULL, "t:1: the heading that gives this LSA's area is missing"},
              {JUNOS_ROW("Router", "0x22"), NULL, "t:1: the heading that gives this LSA's area is missing"});
}

TEST(a_cut_is_an_error_unless_a_second_try_is_whole) {
  CHECK_CASES(
      {ROUTERS ROUTER("1.1.1.1", "2") STUB("1"), NULL,
       "t:3: the capture is cut short: the router LSA of 1.1.1.1 has 1 of its 2 links"},
      {ONE_ROUTER "LS age: 1\nLS Type: Router Links\n", NULL,
       "t:10: the capture is cut short: this LSA's header"},
      {ON_A_LAN NETWORKS NETWORK("1", "1.1.1.1"), NULL, "the LSA 10.0.1.1 of 1.1.1.1 ends early"},
      {JUNOS_ROUTER JUNOS_ROW("Summary", "0x22"), NULL, "t:4: the capture is cut short"},
      {ONE_ROUTER "LS age: 1\nLink State ID: 2.2", NULL,
       "t:11: the capture is cut short: cannot read the link state ID"},
      {ONE_ROUTER " --More-- ", NULL, "it ends at a pager's mark"},
      {ROUTERS ROUTER("1.1.1.1", "1") "r1#\n" ROUTERS COPY("1", "80000001", "0x1", "1"), WITH_METRIC("1")},
      {ROUTERS "LS age: 1\nr1#\n" ONE_ROUTER, "1.1.1.1@0:;"});
}

TEST(damage_is_located) {
  CHECK_CASES(
      {ROUTERS COPY("1", "80000001", "0x1", "1O") "r1#", NULL,
       "t:13: cannot read the metric in 'TOS 0 Metrics: 1O'"},
      {ROUTERS COPY("1", "80000001", "0x1", "65536"), NULL, "the metric 65536 is above 65535"},
      {ONE_ROUTER EXTERNALS EXTERNAL("1", "16777216", "0.0.0.0"), NULL, "is above 16777215"},
      {ROUTERS ROUTER("1.1.1.1", "1") LINK("a Stub Network", "10.0.0.256", "255.0.0.0", "1"), NULL,
       "t:11: cannot read the link"},
      {ROUTERS ROUTER("1.1.1.1", "1") LINK("a Stub Network", "10.0.0.0", "255.0.255.0", "1"), NULL,
       "255.0.255.0 is no network mask"},
      {ROUTERS ROUTER("1.1.1.1", "1") LINK("a Bridge", "10.0.0.0", "255.0.0.0", "1"), NULL,
       "t:10: cannot read the link's type"},
      {ONE_ROUTER STUB("1"), NULL, "has more links than the 0 that it counts"},
      {ONE_ROUTER "Link State ID: 2.2.2.2\n", NULL, "t:10: lines are missing before this one"},
      {ROUTERS "Link State ID: 2.2.2.2\n", NULL, "t:3: the first lines of this LSA are missing"},
      {ONE_ROUTER NETWORK("1", "1.1.1.1"), NULL, "t:11: this LSA's type is not that of the heading"},
      {ROUTERS HEADER("1", "Router Links", "1.1.1.1", "2.2.2.2", "80000001", "0x1") "Number of Links: 0\n",
       NULL, "which is not its router's"},
      {JUNOS_ROUTER "id 2.2.2, data 10.0.0.1, Type PointToPoint (1)\n\n", NULL, "t:4: cannot read the link"});
}

#define INSTANCE(id, process) PROCESS(id, process) "Router Link States (Area 0)\n" ROUTER(id, "0")

TEST(one_instance_of_each_router_is_read) {
  CHECK_CASES({INSTANCE("2.2.2.2", "1, VRF red") ONE_ROUTER, "1.1.1.1@0:;",
               "t:3: only the default VRF is read, and not 'red'"},
              {ROUTERS INSTANCE("2.2.2.2", "1 VRF red"), "2.2.2.2@0:;"},
              {INSTANCE("1.1.1.1", "1 VRF red") INSTANCE("2.2.2.2", "1 VRF blue"), NULL,
               "the VRFs 'red' and 'blue'; give only one, as the output of 'show ip ospf TAG database detail "
               "vrf NAME'"},
              {ONE_ROUTER INSTANCE("2.2.2.2", "2"), "1.1.1.1@0:;",
               "t:12: one router has several processes, and '1' is read, but not '2'"},
              {"r1#sh ip os da ro\n" ONE_ROUTER INSTANCE("2.2.2.2", "2") ROUTER("1.1.1.1", "0"),
               "1.1.1.1@0:;", "several processes"},
              {ONE_ROUTER INSTANCE("2.2.2.2", "2") ROUTER("1.1.1.1", "0"), "1.1.1.1@0:; 2.2.2.2@0:;"},
              {"r1#sh ip os da ro\n" ONE_ROUTER "r2#sh ip os da ro\n" INSTANCE("2.2.2.2", "2"),
               "1.1.1.1@0:; 2.2.2.2@0:;"},
              {"o@r1> show ospf database instance red extensive\n" JUNOS_ROUTER
               "o@r1> show ospf database extensive\n" JUNOS_ROUTER,
               "1.1.1.1@1:;", "not 'red'"},
              {ONE_ROUTER LEVEL_2 LSP("a.00-00") "Hostname: a\n", NULL,
               "both OSPF, from line 3, and IS-IS, from line 11"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_vendor_gives_the_same_database),
      cmocka_unit_test(the_newest_copy_counts),
      cmocka_unit_test(an_aged_copy_removes_older_ones),
      cmocka_unit_test(a_lan_is_that_of_the_router_that_claims_it),
      cmocka_unit_test(options_and_metrics_have_their_meanings),
      cmocka_unit_test(what_is_not_modelled_is_named),
      cmocka_unit_test(a_fragment_gets_the_command),
      cmocka_unit_test(a_cut_is_an_error_unless_a_second_try_is_whole),
      cmocka_unit_test(damage_is_located),
      cmocka_unit_test(one_instance_of_each_router_is_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
