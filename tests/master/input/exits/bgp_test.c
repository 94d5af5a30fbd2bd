// FRR's `show ip bgp json`.
#include "master/input/network/network.h"
#include "tests/master/input/exits/cases.h"
#include "tests/unit.h"

#include <sys/stat.h>

#define TABLE_IN(vrf, id, routes)                                                                            \
  "{\n \"vrfName\": \"" vrf "\",\n \"routerId\": \"" id                                                      \
  "\",\n \"defaultLocPrf\": 90,\n \"routes\": { " routes "\n }  } \n"
#define TABLE(id, routes) TABLE_IN("default", id, routes)
#define PATH(from, peer, path, more)                                                                         \
  "{\"pathFrom\":\"" from "\",\"peerId\":\"" peer "\",\"path\":\"" path "\",\"origin\":\"IGP\"" more "}"
#define VALID ",\"valid\":true"
#define EXTERNAL(path, more) PATH("external", "10.9.0.2", path, VALID more)
#define INTERNAL(peer, hop, host)                                                                            \
  PATH("internal", peer, "7 8",                                                                              \
       VALID ",\"locPrf\":120,\"nexthops\":[{\"ip\":\"" hop "\",\"hostname\":\"" host "\"}]")
#define TO(paths) "\"192.0.2.0/24\": [" paths "]"
#define PROMPT(host) host "# show ip bgp json\n"
#define PLAIN TO(EXTERNAL("7", ""))
#define PLAIN_AT(at) "192.0.2.0/24: " at ":10.9.0.2@" at " 90 1 i 0 A\n"

TEST(an_external_path_is_a_route_at_the_router) {
  check_whole(EXITS(TABLE("10.0.0.1", PLAIN)), PLAIN_AT("a"));
  check_whole(EXITS(TABLE("10.0.0.1", TO(EXTERNAL("(65001 65002) 7 7 {8,9}",
                                                  ",\"locPrf\":200,\"metric\":5") "," EXTERNAL("8 7", "")))),
              "192.0.2.0/24: a:10.9.0.2@a 200 3 i 5 A, a:10.9.0.2@a 90 2 i 0 B\n");
  check_whole(EXITS("{\"routes\":{" PLAIN "},\"defaultLocPrf\":90,\"routerId\":\"10.0.0.1\"}"),
              PLAIN_AT("a"));
}

TEST(the_router_id_comes_before_the_prompt) {
  check_whole(EXITS(PROMPT("b") TABLE("10.0.0.1", PLAIN)), PLAIN_AT("a"));
  check_whole(EXITS(PROMPT("b") TABLE("10.0.0.2", PLAIN)), PLAIN_AT("b"));
  check_whole(EXITS("ops@c:~$ vtysh -c 'show ip bgp json'\n" TABLE("10.0.0.3", PLAIN)), PLAIN_AT("c"));
  check_part(
      EXITS(PROMPT("z") TABLE("10.0.0.2", PLAIN)),
      "1:2: neither the router ID '10.0.0.2' nor the prompt's hostname 'z' names one switch of net.dot");
  check_part(EXITS(PROMPT("b") TABLE("10.0.0.2", PLAIN) TABLE("10.0.0.3", PLAIN)),
             "1:8: the router ID '10.0.0.3' names no switch of net.dot; put a prompt");
}

static NetworkInput *database(void) {
  static const char text[] =
      "Level  System ID      Dynamic Hostname\n2      0000.0000.0001 r1\n2      0000.0000.0002 r2\n"
      "IS-IS Level-2 link-state database:\nLSP ID PduLen SeqNumber Chksum Holdtime ATT/P/OL\n"
      "r1.00-00 * 90 0x00000002 0x1111 900 0/0/0\n  Hostname: r1\n"
      "  Extended Reachability: 0000.0000.0002.00 (Metric: 10)\n"
      "  Extended IP Reachability: 10.255.0.1/32 (Metric: 10)\n"
      "  Extended IP Reachability: 10.255.0.9/32 (Metric: 10)\n\n"
      "r2.00-00 90 0x00000002 0x2222 900 0/0/0\n  Hostname: r2\n"
      "  Extended Reachability: 0000.0000.0001.00 (Metric: 10)\n"
      "  Extended IP Reachability: 10.255.0.2/32 (Metric: 10)\n"
      "  Extended IP Reachability: 10.255.0.9/32 (Metric: 10)\n\n    2 LSPs\n";
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), sizeof text};
  Error error = {0};
  NetworkInput *network = network_from_content("isis.txt", &content, &(NetworkOptions){0}, &error);
  assert_string_equal(error.message ? error.message : "", "");
  return network;
}

TEST(in_a_database_an_address_stands_for_its_single_owner) {
  const char *owned[] = {
      TABLE("10.255.0.1", TO(EXTERNAL("7", "") "," INTERNAL("10.255.0.7", "10.255.0.2", "rr"))), NULL};
  check_whole(outcome_of_exits(database(), owned, NULL),
              "192.0.2.0/24: r1:10.9.0.2@r1 90 1 i 0 A, r2@r2 120 2 i 0 A\n");
  const char *shared[] = {TABLE("10.255.0.9", PLAIN), NULL};
  check_part(outcome_of_exits(database(), shared, NULL), "the router ID '10.255.0.9' names no switch");
}

TEST(copies_of_an_internal_path_count_once) {
  check_whole(EXITS(PROMPT("b") TABLE("10.0.0.2", TO(INTERNAL("10.0.0.3", "10.0.0.1",
                                                              "c") "," INTERNAL("10.0.0.4", "10.0.0.1", "d")))
                        PROMPT("c") TABLE("10.0.0.3", TO(INTERNAL("10.0.0.1", "10.0.0.1", "a")))),
              "192.0.2.0/24: a@a 120 2 i 0 A\n");
}

TEST(a_routers_own_table_replaces_internal_paths) {
  const char *heard = TABLE("10.0.0.1", TO(INTERNAL("10.0.0.4", "10.0.0.2", "d")));
  check_whole(EXITS(heard, PROMPT("b") TABLE("10.0.0.2", PLAIN)), PLAIN_AT("b"));
  check_part(EXITS(heard, PROMPT("b") TABLE("10.0.0.2", "\"0.0.0.0/0\": [" EXTERNAL("7", "") "]")),
             "warning: 1:5: 1 internal path is left out, although the next hop's own table has no route");
}

TEST(a_hostname_names_the_next_hop_only_if_that_is_the_peer) {
  check_whole(EXITS(TABLE("10.0.0.1", TO(INTERNAL("10.0.0.3", "10.0.0.3", "c")))),
              "192.0.2.0/24: c@c 120 2 i 0 A\n");
  check_part(
      EXITS(TABLE("10.0.0.1", TO(INTERNAL("10.0.0.4", "10.0.0.3", "d")))),
      "1:5: the next hop 10.0.0.3 of an internal path is no switch of net.dot; next-hop-self is assumed");
}

TEST(each_kind_of_omission_gets_one_warning) {
  check_whole(
      EXITS(TABLE("10.0.0.1",
                  TO(EXTERNAL("7", ",\"weight\":5") "," PATH("external", "10.9.0.6", "7", "") "," PATH(
                      "external", "10.9.0.7", "7", "") "," PATH("external", "(unspec)", "",
                                                                VALID ",\"weight\":32768"))),
            TABLE_IN("red", "10.7.0.1", PLAIN) TABLE(
                "10.0.0.1", "\"2001:db8::/32\": [{}]") "{\"ipv4Multicast\":" TABLE("10.0.0.1", PLAIN) "}",
            PROMPT("out") TABLE("10.0.0.5", PLAIN) "{\"routerId\":\"10.0.0.1\",\"areas\":{}}"),
      PLAIN_AT("a") "warning: 1:5: 2 paths are left out as not valid\n"
                    "warning: 1:5: 1 path is left out as locally originated, with an empty AS path\n"
                    "warning: 1:5: 1 path is read without the weight, which is not 0, so the router may "
                    "choose otherwise\n"
                    "warning: 2:1: 3 paths are left out, since only IPv4 unicast in the default VRF is read\n"
                    "warning: 3:6: 1 path is left out, since --without names the router\n"
                    "warning: 3:8: 1 JSON document is passed over, with no BGP table inside\n");
  check_part(EXITS(TABLE("10.0.0.1", PLAIN), TABLE("10.0.0.1", PLAIN)),
             "2:1: 1 table is from a router that has an earlier one");
}

TEST(tables_may_stand_under_a_vrf_or_a_family) {
  check_whole(EXITS("{\n\"default\":{\"ipv4Unicast\":" TABLE("10.0.0.1", PLAIN) ",\"ipv6Unicast\":" TABLE(
                  "10.0.0.1", "") "}}"),
              PLAIN_AT("a"));
  check_whole(EXITS("a# show bgp ipv6 json\n" TABLE("10.0.0.1", "") PROMPT("a") TABLE("10.0.0.1", PLAIN)),
              PLAIN_AT("a"));
}

TEST(a_terminal_may_wrap_a_path) {
  check_whole(EXITS(TABLE("10.0.0.1", TO(EXTERNAL("7 \r\n8\r\n 9 1\r\n0", "")))),
              "192.0.2.0/24: a:10.9.0.2@a 90 4 i 0 A\n");
}

TEST(other_output_is_refused) {
  check_whole(EXITS("a# show ip bgp\nBGP table version is 2, local router ID is 10.0.0.1, vrf id 0\n"),
              "error: 1:2: this is the text form of `show ip bgp`; add `json` to the command");
  check_part(EXITS("   Network          Next Hop            Metric LocPrf Weight Path\n"), "add `json`");
  check_part(EXITS("a# show version\nFRRouting 8.4\n"), "1: no BGP table is found");
  check_part(EXITS(TABLE("10.0.0.1", TO("{\"aspath\":{}}"))),
             "1:5: a path has no \"pathFrom\"; save what FRR prints");
  check_part(EXITS(TABLE("10.0.0.1", "")), "there is no external route");
}

TEST(a_damaged_table_is_refused) {
  check_whole(
      EXITS("{\"routerId\":\"10.0.0.1\",\"routes\":{" PLAIN "\n" PROMPT("b") TABLE("10.0.0.2", PLAIN)),
      "error: 1:1: the capture is cut short: this JSON document does not end");
  check_part(EXITS("," PLAIN "\n}}\n" TABLE("10.0.0.1", PLAIN)), "1:1: this path is in no table");
  check_part(EXITS(TABLE("10.0.0.1", PLAIN "]")), "1:5: bad JSON: ");
  check_whole(EXITS(TABLE("10.0.0.1", TO(EXTERNAL("7", ",\"metric\":-1")))),
              "error: 1:5: '-1' is no value for a path's \"metric\"");
  check_part(EXITS("{\"defaultLocPrf\":\"high\"}"), "1:1: 'high' is no value for \"defaultLocPrf\"");
  check_part(EXITS(TABLE("10.0.0.1", TO("7"))), "1:5: '7' stands where a path should");
  check_part(EXITS(TABLE("10.0.0.1", TO(PATH("internal", "10.0.0.2", "7", VALID)))),
             "1:5: an internal path has no next hop");
}

TEST(a_folder_counts_as_its_files) {
  enter_scratch();
  assert_int_equal(mkdir("dumps", S_IRWXU), 0);
  const char *paths[] = {"dumps"};
  write_file("dumps/notes", "Taken on Monday.\n");
  check_part(outcome_of_paths(small_network(), paths, 1, NULL),
             "dumps: this is a directory, and none of its files");
  write_file("dumps/r2", PROMPT("b") TABLE("10.0.0.2", PLAIN));
  write_file("dumps/r10", "prefix,router,exit,fail\n192.0.2.0/24,b,b:10.9.0.2,0.5\n");
  check_whole(
      outcome_of_paths(small_network(), paths, 1, NULL),
      "192.0.2.0/24: b:10.9.0.2@b 90 1 i 0 A, b:10.9.0.2@b 100 1 i 0 B\nexit b:10.9.0.2 (dumps/r2:6) fail "
      "0.5\n"
      "warning: dumps: no BGP table or list of exits is found in 'notes'\n");
  leave_scratch();
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_external_path_is_a_route_at_the_router),
      cmocka_unit_test(the_router_id_comes_before_the_prompt),
      cmocka_unit_test(in_a_database_an_address_stands_for_its_single_owner),
      cmocka_unit_test(copies_of_an_internal_path_count_once),
      cmocka_unit_test(a_routers_own_table_replaces_internal_paths),
      cmocka_unit_test(a_hostname_names_the_next_hop_only_if_that_is_the_peer),
      cmocka_unit_test(each_kind_of_omission_gets_one_warning),
      cmocka_unit_test(tables_may_stand_under_a_vrf_or_a_family),
      cmocka_unit_test(a_terminal_may_wrap_a_path),
      cmocka_unit_test(other_output_is_refused),
      cmocka_unit_test(a_damaged_table_is_refused),
      cmocka_unit_test(a_folder_counts_as_its_files),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
