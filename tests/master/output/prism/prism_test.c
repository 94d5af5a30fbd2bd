// The shape and the size of exported models. What they mean is checked by Storm, in tests/peers.
#include "tests/unit.h"

#include "common/netkat/lang/parser.h"
#include "master/output/prism/prism.h"

#include <string.h>

// The model, or else the error, for the packet a=0, b=0. The caller frees it.
static char *translate(const char *source) {
  Programs *programs = programs_new();
  Binding packet[] = {{field_named(programs->fields, "a", 1), 0}, {field_named(programs->fields, "b", 1), 0}};
  Module module = {.programs = programs};
  Error error = {0};
  Program program;
  assert_true(parse_module(&module, "test", source, &error));
  assert_true(parse_program(&module, "test", "main", &program, &error));
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!write_prism(programs, program, &(PrismStart){&(Bindings){packet, 2}, 1}, out, &error)) {
    assert_int_equal(ftell(out), 0);
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    fputs(error.message, out);
  }
  fclose(out);
  error_clear(&error);
  module_release(&module);
  programs_free(programs);
  return text;
}

static void assert_translation_has(const char *source, const char *part) {
  char *text = translate(source);
  if (!strstr(text, part))
    fail_msg("no \"%s\" in:\n%s", part, text);
  free(text);
}

TEST(a_basic_block_is_one_step) {
  assert_translation_has("let main = a<-1; b<-2; a<-3 +[1/4] drop",
                         "  [] pc<2 -> true;\n"
                         "  [] pc=2 -> 1/4 : (pc'=1) + 3/4 : (pc'=0);\n"
                         "endmodule");
  assert_translation_has("let main = while a=0 do (b<-5; a<-1; b<-2 +[1/4] skip)",
                         "[] pc=2 & a=0 -> 1/4 : (pc'=2)&(a'=1)&(b'=2) + 3/4 : (pc'=2);\n"
                         "  [] pc=2 & a!=0 -> (pc'=1);\n");
}

TEST(ranges_hold_only_what_is_assigned) {
  const char *source = "let main = (c<-7 +[1/2] c<-9); not c=100";
  assert_translation_has(source, "c : [7..9] init 7;");
  assert_translation_has(source, "const int a = 0;");
  assert_translation_has("let main = c<-7 +[1/2] skip", "c : [-1..7] init -1; // -1: as it came in");
}

TEST(a_coin_that_nobody_reads_is_left_out) {
  assert_translation_has("let main = var up<-1 in (up<-0 +[1/2] up<-1)", "pc : [0..1] init 1;");
}

TEST(a_variable_is_reset_when_it_dies) {
  assert_translation_has("let main = var up<-1 in (up<-0 +[1/2] up<-1); up=1", "up=1 -> (pc'=1)&(up'=0);");
}

TEST(large_values_are_renumbered) {
  const char *source = "let main = c<-9223372036854775807 +[1/2] c<-5";
  assert_translation_has(source, "c : [0..1] init 0;");
  assert_translation_has(source, "// c=1 stands for 9223372036854775807");
}

TEST(an_escaped_name_takes_no_other_fields_name) {
  const char *source = "let main = init<-1; f_init<-2; pc<-3";
  assert_translation_has(source, "const int f_init = 2;\n");
  assert_translation_has(source, "const int f_init_2 = 1; // the field init\n");
  assert_translation_has(source, "label \"delivered\" = pc_2=1;");
}

TEST(what_cannot_be_exported_is_refused) {
  assert_translation_has("let main = a=0; vlan=1", "reads the field 'vlan'");
  assert_translation_has("let main = skip +[1e-400] drop", "cannot hold the probability 1e-400");
  assert_translation_has("let d(p) = p; p  let q(p) = d(d(d(d(p))))\n"
                         "let main = q(q(q(q(q(q(q(a<-1)))))))",
                         "too large for PRISM");
}

// Each part repeats `count` times, and its # stands for the number of the repeat.
static size_t translated_size(const char *const *parts, int count) {
  char *source = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&source, &size);
  for (; *parts; parts++)
    for (int i = 0; i < (strchr(*parts, '#') ? count : 1); i++)
      for (const char *letter = *parts; *letter; letter++)
        *letter == '#' ? fprintf(out, "%d", 1000 + i) : fputc(*letter, out);
  fclose(out);
  char *text = translate(source);
  assert_non_null(strstr(text, "endmodule"));
  size = strlen(text);
  free(text);
  free(source);
  return size;
}

TEST(the_model_grows_linearly) {
  const char *coins = "var f#<-0 in (f#<-1 +[1/2] skip); ";
  const char *const shapes[][7] = {
      {"let main = ", "case a=# then a<-# else ", "skip"},
      {"let main = ", "case a=# or b=# then a<-# else ", "skip"},
      {"let main = (", "case a=# then a<-# else ", "skip)", "; f#<-1"},
      {"let main = ", coins, "pick {", "f#=1 -> a<-#, ", "true -> drop}"},
      {"let main = ", coins, "case a=0 then drop else ", "case a=#; f#=1 then b<-# else ", "drop"},
      {"let main = ", coins, "case a=0 then drop else ", "case b=# then f#=1 else ", "drop"},
  };
  for (size_t i = 0; i < LENGTH(shapes); i++)
    assert_in_range(translated_size(shapes[i], 2000), 1, 12 * translated_size(shapes[i], 200));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_basic_block_is_one_step),
      cmocka_unit_test(ranges_hold_only_what_is_assigned),
      cmocka_unit_test(a_coin_that_nobody_reads_is_left_out),
      cmocka_unit_test(a_variable_is_reset_when_it_dies),
      cmocka_unit_test(large_values_are_renumbered),
      cmocka_unit_test(an_escaped_name_takes_no_other_fields_name),
      cmocka_unit_test(what_cannot_be_exported_is_refused),
      cmocka_unit_test(the_model_grows_linearly),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
