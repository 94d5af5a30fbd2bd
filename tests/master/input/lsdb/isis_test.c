// IS-IS's databases as text.
#include "common/network/topology.h"
#include "tests/master/input/lsdb/cases.h"
#include "tests/unit.h"

#define A LEVEL_2 LSP("a.00-00") "Hostname: a\n"
#define A_TO_B A "Metric: 1 IS-Extended b.00\n"
#define FRR "IS-IS Level-2 link-state database:\n"
#define FRR_LSP(id) id " 90 0x00000001 0x0001 900 0/0/0\n"
#define JUNOS "IS-IS level 2 link-state database:\na.00-00 Sequence: 0x1, Checksum: 0x1, Lifetime: 900 secs\n"
#define JUNOS_END "No queued transmissions\n"
#define NX_OS LEVEL_2 "LSPID Seq Number Checksum Lifetime A/P/O/T\na.00-00 0x00000001 0x0001 900 0/0/0/3\n"
#define HOSTNAMES "Level System ID Dynamic Hostname\n"

TEST(every_vendor_gives_the_same_database) {
  check_seed("isis_frr.txt", ISIS_SEED, "FRR text", "'show isis hostname'");
  check_seed("isis_ios.txt", ISIS_SEED, "Cisco text", "'show isis database verbose'");
  check_seed("isis_ios_xr.txt", ISIS_SEED, "Cisco text", "'show isis database verbose'");
  check_seed("isis_nx_os.txt", ISIS_SEED, "Cisco text", "'show isis database detail'");
  check_seed("isis_junos.txt", ISIS_SEED, "Junos text", "'show isis database extensive'");
}

TEST(the_newest_copy_counts) {
  CHECK_CASES({A_TO_B LEVEL_2 "a.00-00 0x80000000 0x1 900 0/0/0\nMetric: 2 IS b.00\n", "a@0: >b 2;"},
              {A_TO_B A_TO_B "Interface IP Address: 10.0.0.1\n", "a@0: >b 1 from 10.0.0.1;"},
              {LEVEL_2 LSP("a.00-00") A_TO_B, "a@0: >b 1;"},
              {A LSP("b.00-00") "Hostname: b\n" LSP("b.00-01") LEVEL_2
               "b.00-00 0x00000001 0x0 0 (52) 0/0/0\n",
               "a@0:;"},
              {A FRR "b.00-00 27 0x00000001 0x0 (52) 0/0/0\nHostname: a\n", "a@0:;"});
}

TEST(metrics_have_their_meanings) {
  CHECK_CASES({A "Metric: 16777215 IS-Extended b.00\n", "a@0: >b 16777215 unusable;"},
              {A "Metric: 1 IS b.00\nMetric: 2 IS b.00\nMetric: 1 IS b.01\n", "a@0: >b 1, >b 2, >? 1;"},
              {A "Metric: 4261412865 IP 10.0.0.0/8\nMetric: 0 ES a\n", "a@0:;"},
              {A "Metric: 1 IP-Interarea 10.0.0.1/8\n", "a@0:; own a@0 10.0.0.0/8 1;"},
              {"IS-IS Level-1 LSP a.00-00\n" LSP("a.00-00") "Metric: 138 IP 10.0.0.0 255.0.0.0\n",
               "a@1:; summary a@1 10.0.0.0/8 10;"},
              {A "Metric: 16777216 IS-Extended b.00\n", NULL, "t:4: the metric 16777216 is above 16777215"},
              {A "Metric: 64 IS b.00\n", NULL, "is above 63"});
}

TEST(a_link_keeps_its_own_details) {
  CHECK_CASES(
      {A_TO_B "Local Interface ID: 3, Remote Interface ID: 4\n", "a@0: >b 1 ids 3 4;"},
      {A_TO_B "Metric: 1 IS (MT-IPv6) c.00\nInterface IP Address: 10.0.0.1\n", "a@0: >b 1;", "t:5: IPv6"},
      {JUNOS "TLVs:\nIS extended neighbor: b.00, Metric: default 1\nIP address: 10.0.0.1\n"
             "Local interface index: 3, Remote interface index: 4\n" JUNOS_END,
       "a@0: >b 1 from 10.0.0.1 ids 3 4;"});
}

#define CUT "amsterdam-core"

TEST(cut_hostnames_are_completed) {
  CHECK_CASES({A "Metric: 1 IS " CUT ".00\n" LSP(CUT ".00-00") "Hostname: " CUT "-1\n",
               "a@0: >" CUT "-1 1; " CUT "-1@0:;"},
              {HOSTNAMES "2 0000.0000.000A " CUT "-1\n* 0000.0000.000b " CUT
                         "-2\n" FRR FRR_LSP(CUT ".00-00") "Hostname: " CUT "-1\n" FRR_LSP(
                             CUT ".00-01") "Extended Reachability: 0000.0000.000b.00 (Metric: "
                                           "1)\n" FRR_LSP(CUT ".00-00") "Hostname: " CUT "-2\n" FRR_LSP(
                                               CUT ".00-01") "Extended Reachability: "
                                                             "0000.0000.000a.00 "
                                                             "(Metric: 2)\n4 LSPs\n",
               CUT "-1@0: >" CUT "-2 1; " CUT "-2@0: >" CUT "-1 2;"},
              {LEVEL_2 LSP(CUT ".00-00") "Hostname: " CUT "\nMetric: 1 IS " CUT "-2.00\n" LSP(
                   CUT "-2.00-00") "Hostname: " CUT "-2\nMetric: 2 IS " CUT ".00\n",
               CUT "@0: >" CUT "-2 1; " CUT "-2@0: >" CUT " 2;"},
              {A_TO_B LSP("b2.00-00") "Hostname: b2\n", "a@0: >b 1; b2@0:;"});
}

TEST(a_name_that_fits_two_routers_is_refused) {
  CHECK_CASES(
      {A "Metric: 1 IS " CUT ".00\n" LSP(CUT ".00-00") "Hostname: " CUT
                                                       "-1\n" LSP(CUT ".00-00") "Hostname: " CUT "-2\n",
       NULL, "t:4: '" CUT "' may be the router '" CUT "-1' or '" CUT "-2'"},
      {A "a.00-00 0x00000001 0x2 900 0/0/0\nHostname: a\n", NULL,
       "t:4: two routers have the hostname 'a', here and in line 2"},
      {HOSTNAMES "2 0000.0000.0001 a\n2 0000.0000.0002 a\n" A, NULL, "'0000.0000.0001' or '0000.0000.0002'"},
      {FRR FRR_LSP("a.00-00") "Extended Reachability: 0000.0000.0002.00 (Metric: 1)\n\n", NULL,
       "t:2: the system ID of 'a' is unknown, and its neighbours name it by that; give the output of 'show "
       "isis hostname'"});
}

TEST(a_router_is_known_by_its_system_id_where_the_database_has_it) {
  Lsdb lsdb = {0};
  assert_true(read_lsdb("t",
                        "c#show isis database\n" HOSTNAMES
                        "2 0000.0000.000A a\n" A_TO_B LSP("0000.0000.0003.00-00") "NLPID: 0xCC\n",
                        &(Intake){0}, &lsdb, &(Error){0}));
  assert_int_equal(lsdb.routers.count, 3);
  assert_string_equal(lsdb.routers.items[0].id, "0000.0000.000a");
  assert_string_equal(lsdb.routers.items[0].hostname, "a");
  assert_null(lsdb.routers.items[1].hostname);
  assert_string_equal(lsdb.routers.items[2].id, "b");
  lsdb_release(&lsdb);
}

TEST(a_name_has_a_limit) {
  char *text = format_string(A "Metric: 1 IS %0*d.00\n", LONGEST_NAME + 1, 0);
  CHECK_CASES({text, NULL, "is longer than the limit of 4096 bytes"});
  free(text);
}

TEST(what_is_not_modelled_is_named) {
  CHECK_CASES(
      {A_TO_B "Metric: 1 IPv6 2001:db8::/32\nMetric: 1 IPv6 2001:db9::/32\n", "a@0: >b 1;",
       "t:5: IPv6 and other topologies"},
      {A_TO_B "Adjacency SID Value:16\n", "a@0: >b 1;", "t:5: segment routing"},
      {A_TO_B "Affinity: 0x00000008\n", "a@0: >b 1;", "t:5: traffic engineering"},
      {A "Router CAP: 1.1.1.1, D:0, S:0\nNode Maximum SID Depth:\nNLPID: 0x8E\n", "a@0:;"},
      {A "Metric: 74 IP-External 10.0.0.0 255.0.0.0\n", "a@0:; own a@0 10.0.0.0/8 10;",
       "t:4: IS-IS's external metric type"},
      {JUNOS "TLVs:\nIP external prefix: 10.0.0.0/8, External, Metric: default 1, Up\n" JUNOS_END,
       "a@0:; own a@0 10.0.0.0/8 1;", "external metric type"},
      {NX_OS
       "Extended IS : b.00 Metric : 1\nMtExtend IS : c.00 Metric : 1\nd.00 Metric : 1\nDigest Offset : 0\n",
       "a@0: >b 1;", "t:5: IPv6"},
      {A "Metric: 1 MT (IPv6 Unicast) IS-Extended b.00\n", NULL,
       "t:4: the database has no links in the standard IPv4 topology"});
}

TEST(a_fragment_gets_the_command) {
  CHECK_CASES(
      {LEVEL_2 LSP("a.00-00") LSP("b.00-00"), NULL, "t:2: the capture has only the database's headers"},
      {JUNOS "IS neighbor: b.00 Metric: 1\n", NULL,
       "lacks the LSPs' flags and TLVs; give the output of 'show isis database extensive'"},
      {LSP("a.00-00"), NULL, "t:1: the heading that gives this LSP's level is missing"},
      {A LSP("b.00-01"), NULL, "t:4: the capture has the LSP b.00-01, but not its fragment 0"},
      {LEVEL_2 LSP("a.01-00") "Metric: 0 IS a.00\n", NULL, "only those of pseudonodes"},
      {A "Total Level-2 LSP count: 2\n", NULL, "t:4: the capture is cut short: it has 1 of these 2 LSPs"},
      {A LSP("b.00-00"), NULL, "t:4: the capture is cut short: the LSP b.00-00 ends early"},
      {FRR FRR_LSP("a.00-00") "\nHostname: a\n", NULL, "ends early"},
      {JUNOS "TLVs:\nHostname: a\n", NULL, "ends early"}, {NX_OS "Hostname : a\n", NULL, "ends early"},
      {"Tag one:\n" A "Tag two:\n" LEVEL_2 LSP("b.00-00") "Hostname: b\n", "a@0:;",
       "is read, but not 'two'; to read another, give only the output of 'show isis TAG"});
}

#define OWN_LSP(name) name ".00-00 * 0x00000001 0x0001 900 0/0/0\nHostname: " name "\n"

TEST(tags_may_differ_only_between_routers) {
  CHECK_CASES({"Tag one:\n" LEVEL_2 OWN_LSP("a") "Tag two:\n" LEVEL_2 OWN_LSP("a"), "a@0:;",
               "'one' is read, but not 'two'"},
              {"Tag one:\n" LEVEL_2 OWN_LSP("a") "Tag two:\n" A OWN_LSP("b"), "a@0:; b@0:;"});
}

TEST(damage_is_located) {
  CHECK_CASES(
      {A "Metric: 1 IS-Extended b\n\n", NULL, "t:4: cannot read the neighbour in"},
      {A "Metric: 1 IP 10.0.0.0/33\n\n", NULL, "t:4: cannot read the prefix"},
      {A "Metric: x IP 10.0.0.0/8\n\n", NULL, "t:4: cannot read the metric"},
      {A "IS Neighbor : b.00 Metric: 1\n\n", NULL, "t:4: cannot read the neighbour or prefix"},
      {A "b.00-00 0x1 0x1\n\n", NULL, "t:4: cannot read the LSP's header"},
      {FRR FRR_LSP("a.00-00") "Extended Reachability: 0000.0000.0002.00 (Metric: 1\n\n", NULL,
       "t:3: cannot read"},
      {JUNOS "TLVs:\nIP extended prefix: 10.0.0.0/8 up\n\n", NULL, "t:4: cannot read the prefix's metric"});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_vendor_gives_the_same_database),
      cmocka_unit_test(the_newest_copy_counts),
      cmocka_unit_test(metrics_have_their_meanings),
      cmocka_unit_test(a_link_keeps_its_own_details),
      cmocka_unit_test(cut_hostnames_are_completed),
      cmocka_unit_test(a_name_that_fits_two_routers_is_refused),
      cmocka_unit_test(a_router_is_known_by_its_system_id_where_the_database_has_it),
      cmocka_unit_test(a_name_has_a_limit),
      cmocka_unit_test(what_is_not_modelled_is_named),
      cmocka_unit_test(a_fragment_gets_the_command),
      cmocka_unit_test(tags_may_differ_only_between_routers),
      cmocka_unit_test(damage_is_located),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
