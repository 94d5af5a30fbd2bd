// What terminals add to a database, and telling a database from other files.
#include "master/input/lsdb/log_lines.h"
#include "tests/master/input/lsdb/cases.h"
#include "tests/unit.h"

static void check_line(const char *raw, const char *expected) {
  LogLines lines = {.rest = slice_of(raw)};
  assert_true(next_log_line(&lines));
  char *text = format_string("%.*s", (int)lines.text.length, lines.text.start);
  assert_string_equal(text, expected);
  free(text);
  log_lines_release(&lines);
}

#define WIPE "\b\b\b\b\b\b\b\b\b        \b\b\b\b\b\b\b\b\b"

TEST(pager_marks_and_erased_letters_go) {
  check_line(" --More-- " WIPE "  Metric: 10", "Metric: 10");
  check_line("Metric: 1 --More-- " WIPE "0 IP", "Metric: 10 IP");
  check_line("Metric: 1 --More--         0 IP", "Metric: 10 IP");
  check_line("Metric: 10 --More--          IP", "Metric: 10 IP");
  check_line("---(more 12%)---  mask", "mask");
  check_line("\033[7m--More--(3%)\033[27m\033[Kmask", "mask");
  check_line("<--- More --->mask", "mask");
  check_line("\033]0;title\ar1#shw\b \bow\a", "r1#show");
  check_line("Hostname: a--moreover", "Hostname: a--moreover");
}

TEST(time_stamps_and_syslog_messages_go) {
  check_line("[2023-01-02 09:05:59.123]   mask", "mask");
  check_line("[Mon Jan 02 09:05:59.123 2023] mask", "mask");
  check_line("2023-01-02T09:05:59+01:00 mask", "mask");
  check_line("Jan  2 09:05:59 mask", "mask");
  check_line("09:05:59.123: 16 LSPs", "16 LSPs");
  check_line("1/2/2023 9:05:59 PM - mask", "mask");
  check_line("2001:10:13:115::/64 Metric : 10", "2001:10:13:115::/64 Metric : 10");
  check_line("10:10:10::/64 Metric : 10", "10:10:10::/64 Metric : 10");
  check_line("*Jan  2 09:05:59.123: %LINK-3-UPDOWN: bandwidth changed", "");
  check_line("Metric: 1 IS b.00 %LINK-3-UPDOWN: up", "Metric: 1 IS b.00 %LINK-3-UPDOWN: up");
}

// The caller frees it.
static char *before_each_line(const char *text, const char *addition) {
  Bytes result = {0};
  for (const char *letter = text; *letter; letter++) {
    if (letter == text || letter[-1] == '\n')
      bytes_append(&result, addition, strlen(addition));
    PUSH(result, (uint8_t)*letter);
  }
  PUSH(result, 0);
  return (char *)result.items;
}

TEST(every_syntax_is_read_through_the_noise) {
  static const char *const SEEDS[] = {
      "ospf_frr.txt",   "ospf_ios.txt",   "ospf_ios_xr.txt", "ospf_nx_os.txt", "ospf_junos.txt",
      "ospf_frr.json",  "ospf_ietf.json", "isis_frr.txt",    "isis_ios.txt",   "isis_ios_xr.txt",
      "isis_nx_os.txt", "isis_junos.txt", "isis_ietf.json"};
  static const char *const NOISE[] = {"\t  ",
                                      "\n",
                                      (" --More-- " WIPE),
                                      "---(more)---\n   \n",
                                      "[09:05:59] ",
                                      "\033[0m",
                                      "%SYS-5-CONFIG_I: Configured\n"};
  for (size_t i = 0; i < LENGTH(SEEDS); i++)
    for (size_t j = 0; j < LENGTH(NOISE); j++) {
      char *seed = seed_text(SEEDS[i]), *text = before_each_line(seed, NOISE[j]);
      assert_true(looks_like_lsdb(text));
      CHECK_CASES({text, *SEEDS[i] == 'o' ? OSPF_SEED : ISIS_SEED});
      free(text);
      free(seed);
    }
}

TEST(a_prompt_ends_an_lsa_whatever_its_name) {
  CHECK_CASES({ONE_ROUTER "tos-1#show ip ospf interface\nNumber of Links: 7\n", "1.1.1.1@0:;"});
}

TEST(a_database_or_a_try_at_one_is_recognised) {
  assert_true(looks_like_lsdb(ONE_ROUTER));
  assert_true(looks_like_lsdb(ROUTER("1.1.1.1", "0")));
  assert_true(looks_like_lsdb("Strictly for staff\n// core //\nr1#sh isis da\n   ^\n% Invalid input\n"));
  assert_true(looks_like_lsdb("ops@r1> show ospf database\nOSPF instance is not running\n"));
  char blank_lines[5000] = {0};
  memset(blank_lines, '\n', sizeof blank_lines - 1);
  char *text = format_string("r1#show running-config%s" ONE_ROUTER, blank_lines);
  assert_true(looks_like_lsdb(text));
  free(text);
}

TEST(a_sheet_or_a_graph_that_mentions_one_is_not) {
  static const char *const TEXTS[] = {
      "",
      "source,target,note\na,b,OSPF Router with ID (1.1.1.1)\nOSPF,IS-IS,show isis database\n",
      "IS-IS Level-2 Link State Database\nsource target\na b\n",
      "show ip ospf database\nsource,target\na,b\n",
      "edge1#show ip route\nsource target\na b\n",
      "source,target,note\na,b,\"\n" ONE_ROUTER "\"\n",
      "/*\n" ONE_ROUTER "*/ graph { a -- b }",
      "graph {\n/*\n" ONE_ROUTER "*/ a -- b }",
      "# OSPF database, Area 0.0.0.0\n# LS age: 1\na b\n",
      "{\"nodes\": [{\"id\": 1, \"ietf-ospf:ospf\": {}}], \"links\": []}",
      "{\"title\": \"routerLinkStates\"}",
  };
  for (size_t i = 0; i < LENGTH(TEXTS); i++)
    if (looks_like_lsdb(TEXTS[i]))
      fail_msg("%s", TEXTS[i]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pager_marks_and_erased_letters_go),
      cmocka_unit_test(time_stamps_and_syslog_messages_go),
      cmocka_unit_test(every_syntax_is_read_through_the_noise),
      cmocka_unit_test(a_prompt_ends_an_lsa_whatever_its_name),
      cmocka_unit_test(a_database_or_a_try_at_one_is_recognised),
      cmocka_unit_test(a_sheet_or_a_graph_that_mentions_one_is_not),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
