#include "master/output/drawing/xml_text.h"

#include "common/base/memory.h"

#include <string.h>
#include <utf8proc.h>

enum { REPLACEMENT = 0xFFFD, REPLACEMENT_SIZE = 3 };

char *xml_safe_text(const char *text) {
  uint8_t *safe = allocate(strlen(text) + 1, REPLACEMENT_SIZE);
  size_t length = 0;
  while (*text) {
    utf8proc_int32_t code;
    utf8proc_ssize_t size =
        utf8proc_iterate((const uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &code);
    if (size < 0 || code == 0xFFFE || code == 0xFFFF)
      code = REPLACEMENT;
    length += (size_t)utf8proc_encode_char(code < ' ' ? ' ' : code, safe + length);
    text += size < 0 ? 1 : size;
  }
  safe[length] = '\0';
  return (char *)safe;
}
