#include "master/input/sheets/sheet_text.h"

void sheet_file_release(SheetFile *sheet) {
  free(sheet->file);
  RELEASE(sheet->content);
  RELEASE(sheet->lines);
  *sheet = (SheetFile){0};
}

// A cell such as "#12" is data, and one such as "# core links" a comment.
static bool needs_quotes(const char *cell, size_t length) {
  return memchr(cell, TYPED_SEPARATOR, length) || memchr(cell, '"', length) ||
         (length && (*cell == '#' || *cell == '%') && (length == 1 || cell[1] != ' '));
}

void append_typed_cell(Bytes *content, const char *cell, size_t length) {
  bool is_quoted = needs_quotes(cell, length);
  uint8_t *to = RESERVE(*content, content->count + 2 * length + 2) + content->count;
  if (is_quoted)
    *to++ = '"';
  for (size_t i = 0; i < length; i++) {
    if (cell[i] == '"')
      *to++ = '"';
    *to++ = (uint8_t)cell[i] < ' ' ? ' ' : (uint8_t)cell[i];
  }
  if (is_quoted)
    *to++ = '"';
  content->count = (size_t)(to - content->items);
}

void end_sheet_file(SheetFile *sheet) {
  PUSH(sheet->content, 0);
  sheet->content.count--;
}
