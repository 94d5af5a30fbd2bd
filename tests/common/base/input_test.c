#include "common/base/input.h"
#include "tests/unit.h"

#include <string.h>

#define BYTES(literal)                                                                                       \
  ((Bytes){copy_array(literal, sizeof(literal) - 1, 1), sizeof(literal) - 1, sizeof(literal) - 1})

static void assert_decodes(Bytes content, const char *text) {
  Error error = {0};
  assert_true(decode_text("t", &content, &error));
  assert_string_equal((char *)content.items, text);
  assert_int_equal(content.count, strlen(text));
  RELEASE(content);
}

static void assert_refuses(Bytes content, const char *reason) {
  Error error = {0};
  assert_false(decode_text("t", &content, &error));
  assert_non_null(strstr(error.message, reason));
  error_clear(&error);
  RELEASE(content);
}

TEST(marks_and_line_ends_go) {
  assert_decodes((Bytes){0}, "");
  assert_decodes(BYTES("\xEF\xBB\xBFx\r\ny\rz\n\r\n\x1A"), "x\ny\nz\n\n");
}

TEST(wide_text_is_read_with_or_without_a_mark) {
  assert_decodes(BYTES("\xFF\xFEx\0\r\0\n\0\x3D\xD8\x00\xDE"), "x\n\U0001F600");
  assert_decodes(BYTES("\xFE\xFF\0x\0\xE9"), "xé");
  assert_decodes(BYTES("x\0\xE9\0"), "xé");
  assert_decodes(BYTES("\0x\0\xE9"), "xé");
  assert_decodes(BYTES("\xFF\xFE\0\0x\0\0\0"), "x");
  assert_refuses(BYTES("\xFF\xFEx\0\n\0y"), "t:2: the text is not valid UTF-16LE");
}

TEST(what_is_not_utf8_is_western) {
  assert_decodes(BYTES("Le\xF3n \x80 \x97\x97\x97\x97\x97"), "León € —————");
  assert_decodes(BYTES("Le\xF3n León"), "León León");
  assert_decodes(BYTES("\xC0\xAF \xED\xA0\x80 \xE2\x86"), "À¯ í\u00A0€ â†");
  assert_decodes(BYTES("<?xml encoding='ISO-8859-2'?>\xA3"), "<?xml encoding='ISO-8859-2'?>Ł");
  assert_refuses(BYTES("x\n\xCC\xEE\xF1\xEA\xE2\xE0"), "t:2: the text is neither UTF-8 nor Windows-1252");
}

TEST(what_is_not_text_is_refused) {
  assert_refuses(BYTES("one line\nand a\0NUL"), "t:2: a NUL");
  assert_refuses(BYTES("PK\3\4\0"), "a workbook or a zip archive");
  assert_refuses(BYTES("\x1F\x8B\x08"), "gzip");
}

TEST(a_folder_is_not_a_file) {
  Bytes content = {0};
  Error error = {0};
  assert_false(read_input(".", &content, &error));
  assert_non_null(strstr(error.message, "directory"));
  error_clear(&error);
  RELEASE(content);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(marks_and_line_ends_go),
      cmocka_unit_test(wide_text_is_read_with_or_without_a_mark),
      cmocka_unit_test(what_is_not_utf8_is_western),
      cmocka_unit_test(what_is_not_text_is_refused),
      cmocka_unit_test(a_folder_is_not_a_file),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
