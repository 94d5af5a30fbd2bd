#include "master/output/report/text.h"

#include "common/base/memory.h"
#include "master/input/sheets/names.h"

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

// Returns how many bytes it has used.
static size_t write_printable_character(const char *text, FILE *out) {
  size_t size = control_size(text);
  if (!size)
    return write_character(text, out);
  putc_unlocked(' ', out);
  return size;
}

void write_printable(const char *text, FILE *out) {
  while (*text)
    text += write_printable_character(text, out);
}

void write_printable_lines(const char *text, FILE *out) {
  while (*text)
    text +=
        *text == '\n' || *text == '\t' ? write_character(text, out) : write_printable_character(text, out);
}

void write_line(FILE *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = format_string_from(format, arguments);
  va_end(arguments);
  write_printable(text, out);
  fputc('\n', out);
  free(text);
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
    text += write_printable_character(text, out);
  }
  if (is_quoted)
    putc_unlocked('"', out);
}

const char *stop_name(StopReason stop) {
  static const char *const NAMES[] = {[STOP_TIME_LIMIT] = "time limit",
                                      [STOP_INTERRUPT] = "interrupt",
                                      [STOP_MEMORY] = "memory",
                                      [STOP_TOO_DEEP] = "memory"};
  return NAMES[stop];
}
