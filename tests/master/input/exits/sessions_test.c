// The sheet of reflectors and their clients.
#include "tests/master/input/exits/cases.h"
#include "tests/unit.h"

#define SESSIONS(rows) outcome_of_sessions(small_network(), "reflector,client\n" rows)

TEST(each_session_counts_once) {
  check_whole(SESSIONS("a,b\na,c\n10.0.0.1,b\nb,d\nc,d\n"), "a>b a>c b>d c>d ");
  check_whole(outcome_of_sessions(small_network(), "RR client;Route Reflector\nb;a\n"), "a>b ");
}

TEST(a_bad_row_is_refused_with_its_line) {
  check_part(SESSIONS("a,b\na,cc\n"), "error: 1:3: client: unknown switch 'cc'");
  check_whole(SESSIONS("a,10.0.0.1\n"), "error: 1:2: 'a' cannot be its own client");
  check_whole(SESSIONS("a,\n"), "error: 1:2: the row has no client");
  check_part(outcome_of_sessions(small_network(), "x,y\na,b\n"),
             "needs a header row with reflector and client");
}

TEST(a_cycle_is_named_without_what_leads_to_it) {
  check_whole(SESSIONS("a,b\nc,d\nd,b\nb,c\na,d\n"),
              "error: 1:5: this row closes a cycle of reflectors, in which each is a "
              "client of the one before: d -> b -> c -> d");
  check_part(SESSIONS("a,b\nb,a\n"), "a -> b -> a");
}

TEST(what_is_not_read_gets_a_warning) {
  check_whole(SESSIONS("out,b\na,b\na,out\n"),
              "a>b warning: 1: 2 rows are left out, since --without names their switch\n");
  check_whole(SESSIONS(""), "warning: 1 has no rows, so every two switches are peers\n");
  check_part(outcome_of_sessions(small_network(), "reflector,client,cluster\na,b,1\n"), "'cluster'");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_session_counts_once),
      cmocka_unit_test(a_bad_row_is_refused_with_its_line),
      cmocka_unit_test(a_cycle_is_named_without_what_leads_to_it),
      cmocka_unit_test(what_is_not_read_gets_a_warning),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
