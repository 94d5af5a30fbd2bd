// Switches with so many link flags that only a compiler which never multiplies them out can finish.
#include "tests/common/netkat/compile/trial.h"
#include "tests/unit.h"

enum { PORTS = 40 };

static void put_for_each_port(FILE *out, const char *name, const char *before, const char *item,
                              const char *separator, const char *after) {
  fprintf(out, "let %s = %s", name, before);
  for (int port = 1; port <= PORTS; port++) {
    for (const char *at = item; *at; at++)
      *at == '#' ? fprintf(out, "%d", port) : fputc(*at, out);
    fputs(port < PORTS ? separator : after, out);
  }
  fputc('\n', out);
}

static Program switch_with(Programs *programs, const char *routing) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  put_for_each_port(out, "coins", "", "(up#<-0 +[1/2] up#<-1)", "; ", "");
  put_for_each_port(out, "live", "pick { ", "up#=1 -> pt<-#", ", ", " }");
  put_for_each_port(out, "first", "", "case up#=1 then pt<-#", " else ", "");
  put_for_each_port(out, "blind", "choose { ", "pt<-#", ", ", " }");
  put_for_each_port(out, "any_up", "", "up#=1", " or ", "");
  put_for_each_port(out, "blocked", "", "pt=#; up#=0", " or ", "");
  put_for_each_port(out, "always", "pick { ", "skip -> pt<-#", ", ", " }");
  put_for_each_port(out, "peers", "", "(peer#<-0 +[1/2] peer#<-1)", "; ", "");
  put_for_each_port(out, "both_or_live", "pick { ", "up#=1; peer#=1 -> pt<-#", ", ", " } else live");
  put_for_each_port(out, "tally", "any<-0; ", "(if up#=1 then any<-1 else skip)", "; ", "");
  put_for_each_port(out, "wiring", "", "case pt=#; up#=1 then sw<-#", " else ", "");
  fprintf(out, "let main = coins; (%s); wiring", routing);
  fclose(out);
  Program program = parse_last_definition(programs, text);
  free(text);
  return program;
}

// The packet is lost with probability 2^-`halvings`.
static void assert_loss(const char *routing, unsigned halvings) {
  Programs *programs = programs_new();
  Program program = switch_with(programs, routing);
  Compiler *compiler = compiler_new(programs, (CompilerOptions){.precision = EXACT});
  Fdd fdd = FDD_DROP;
  FieldSet live = set_of(programs->fields, field_find(programs->fields, "sw"));
  assert_true(compile_program(compiler, program, live, &fdd, &(Error){0}));
  const FddNode *leaf = fdd_node(compiler_diagrams(compiler), fdd);
  assert_true(is_leaf(leaf));
  assert_int_equal(leaf->count, PORTS + 1);
  assert_int_equal(leaf_loss(leaf), rational_fraction(programs->rationals, 1, (uint64_t)1 << halvings));
  compiler_free(compiler);
  programs_free(programs);
}

TEST(a_routing_that_finds_a_live_port_fails_only_with_all_links) {
  const char *const routings[] = {"live",
                                  "first",
                                  "live +[1/3] first",
                                  "if any_up then live else pt<-0",
                                  "pt<-1; if up1=0 then live else skip",
                                  "blind; if blocked then live else skip",
                                  "tally; any=1; live",
                                  "peers; both_or_live"};
  for (size_t i = 0; i < LENGTH(routings); i++)
    assert_loss(routings[i], PORTS);
}

TEST(a_routing_that_ignores_the_flags_fails_with_its_link) {
  assert_loss("blind", 1);
  assert_loss("always", 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_routing_that_finds_a_live_port_fails_only_with_all_links),
      cmocka_unit_test(a_routing_that_ignores_the_flags_fails_with_its_link),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
