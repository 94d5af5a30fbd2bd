#include "master/output/report/text.h"

#include <string.h>
#include <utf8proc.h>

size_t write_wide_character(const char *text, FILE *out) {
  enum { LONGEST = 4 };
  utf8proc_int32_t character;
  utf8proc_ssize_t length =
      utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, LONGEST), &character);
  if (length <= 0) {
    fputs_unlocked("\xef\xbf\xbd", out);
    return 1;
  }
  fwrite_unlocked(text, 1, (size_t)length, out);
  return (size_t)length;
}

void write_printable(const char *text, FILE *out) {
  while (*text) {
    const unsigned char *byte = (const unsigned char *)text;
    bool is_high_control = byte[0] == 0xc2 && byte[1] >= 0x80 && byte[1] < 0xa0;
    bool is_control = *byte < ' ' || *byte == 0x7f || is_high_control;
    text += write_character(is_control ? " " : text, out) + is_high_control;
  }
}

void write_csv_cell(const char *text, CellMarks marks, FILE *out) {
  bool is_quoted = marks.quotes || strpbrk(text, ",;\"\t\r\n");
  if (is_quoted)
    putc_unlocked('"', out);
  if (marks.guard)
    putc_unlocked('\'', out);
  while (*text) {
    if (*text == '"')
      putc_unlocked('"', out);
    text += write_character(text, out);
  }
  if (is_quoted)
    putc_unlocked('"', out);
}
