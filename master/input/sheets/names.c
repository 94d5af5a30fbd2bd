// Unicode's rules come from utf8proc.
#include "master/input/sheets/names.h"

#include "common/base/vector.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { FIRST_LATIN1 = 0xA0, ZERO_WIDTH_SPACE = 0x200B, BYTE_ORDER_MARK = 0xFEFF };

bool is_ascii(const char *text) {
  while (*text && isascii(*text))
    text++;
  return !*text;
}

static bool is_space(utf8proc_int32_t code) {
  if (code < FIRST_LATIN1)
    return code <= ' ' || code >= 0x7F;
  utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP;
}

static bool is_invisible(utf8proc_int32_t code) {
  return code == ZERO_WIDTH_SPACE || code == BYTE_ORDER_MARK || code == 0x200E || code == 0x200F;
}

char *tidy_spaces(char *text) {
  char *to = text;
  bool gap = false;
  for (const char *from = text; *from;) {
    utf8proc_int32_t code = (unsigned char)*from;
    utf8proc_ssize_t size = isascii(code) ? 1 : utf8proc_iterate((const uint8_t *)from, -1, &code);
    if (size < 0) // only a command-line argument can be invalid
      size = 1, code = '?';
    gap |= is_space(code);
    if (!is_space(code) && !is_invisible(code)) {
      if (gap && to > text)
        *to++ = ' ';
      gap = false;
      for (utf8proc_ssize_t i = 0; i < size; i++)
        *to++ = from[i];
    }
    from += size;
  }
  *to = '\0';
  return text;
}

void tidy_name(char **name) {
  char *composed = is_ascii(tidy_spaces(*name)) ? NULL : (char *)utf8proc_NFC((const uint8_t *)*name);
  if (composed) {
    free(*name);
    *name = composed;
  }
}

int quoted_length(const char *text) {
  enum { QUOTED_BYTES = 60 };
  int length = 0;
  while (text[length] && text[length] != '\n' && (length < QUOTED_BYTES || (text[length] & 0xC0) == 0x80))
    length++;
  return length;
}

char *fold_name(const char *name) {
  char *folded = is_ascii(name) ? NULL : (char *)utf8proc_NFKC_Casefold((const uint8_t *)name);
  folded = folded ? folded : copy_string(name);
  static const char *const STRAY = ".,;*'\" ";
  size_t length = 0;
  for (const char *letter = folded + strspn(folded, STRAY); *letter; letter++)
    folded[length++] = (char)tolower((unsigned char)*letter);
  while (length && strchr(STRAY, folded[length - 1]))
    length--;
  folded[length] = '\0';
  return tidy_spaces(folded);
}

bool is_same_in_any_case(const char *a, const char *b) {
  if (is_ascii(a) || is_ascii(b))
    return strcasecmp(a, b) == 0;
  char *folded[] = {fold_name(a), fold_name(b)};
  bool is_same = strcmp(folded[0], folded[1]) == 0;
  free(folded[0]);
  free(folded[1]);
  return is_same;
}

bool is_placeholder(const char *text) {
  static const char *const WORDS[] = {"n/a",     "n.a.",   "na",    "#n/a",   "#ref!", "tbd",
                                      "tba",     "tbc",    "todo",  "none",   "null",  "nan",
                                      "unknown", "unused", "spare", "\u2013", "\u2014"};
  size_t length = strlen(text);
  if (length && isdigit((unsigned char)text[length - 1]))
    return false;
  if (!text[strspn(text, "-?")])
    return true;
  for (size_t i = 0; i < LENGTH(WORDS); i++)
    if (tolower((unsigned char)*text) == (unsigned char)*WORDS[i] && strcasecmp(text, WORDS[i]) == 0)
      return true;
  return false;
}
