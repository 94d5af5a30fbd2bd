// Unicode's rules come from utf8proc. Every entity is longer than its character, so decoding only shrinks.
#include "master/input/sheets/names.h"

#include "common/base/vector.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { FIRST_LATIN1 = 0xA0, LONGEST_ENTITY = 10, ZERO_WIDTH_SPACE = 0x200B, BYTE_ORDER_MARK = 0xFEFF };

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

// Each of these returns the character of the entity between '&' and ';', or 0.
typedef utf8proc_int32_t EntityTable(const char *name);

static utf8proc_int32_t latin1_entity(const char *name) {
  static const char *const NAMES[] = {
      "nbsp",   "iexcl",  "cent",   "pound",  "curren", "yen",    "brvbar", "sect",   "uml",    "copy",
      "ordf",   "laquo",  "not",    "shy",    "reg",    "macr",   "deg",    "plusmn", "sup2",   "sup3",
      "acute",  "micro",  "para",   "middot", "cedil",  "sup1",   "ordm",   "raquo",  "frac14", "frac12",
      "frac34", "iquest", "Agrave", "Aacute", "Acirc",  "Atilde", "Auml",   "Aring",  "AElig",  "Ccedil",
      "Egrave", "Eacute", "Ecirc",  "Euml",   "Igrave", "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde",
      "Ograve", "Oacute", "Ocirc",  "Otilde", "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",
      "Uuml",   "Yacute", "THORN",  "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",
      "aelig",  "ccedil", "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",
      "eth",    "ntilde", "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave",
      "uacute", "ucirc",  "uuml",   "yacute", "thorn",  "yuml"};
  for (size_t i = 0; i < LENGTH(NAMES); i++)
    if (strcmp(NAMES[i], name) == 0)
      return (utf8proc_int32_t)(FIRST_LATIN1 + i);
  return 0;
}

static utf8proc_int32_t numbered_entity(const char *number) {
  bool hexadecimal = tolower((unsigned char)*number) == 'x';
  char *end;
  long code = strtol(number + hexadecimal, &end, hexadecimal ? 16 : 10);
  bool valid = !*end && code > 0 && code <= INT32_MAX && utf8proc_codepoint_valid((utf8proc_int32_t)code);
  return valid ? (utf8proc_int32_t)code : 0;
}

static utf8proc_int32_t any_entity(const char *name) {
  static const char *const XML_NAMES[] = {"amp", "lt", "gt", "quot", "apos"};
  for (size_t i = 0; i < LENGTH(XML_NAMES); i++)
    if (strcmp(XML_NAMES[i], name) == 0)
      return "&<>\"'"[i];
  return *name == '#' ? numbered_entity(name + 1) : latin1_entity(name);
}

static void decode_with(EntityTable *table, char *text) {
  char *to = strchrnul(text, '&');
  for (const char *from = to; *from;) {
    const char *end = *from == '&' ? memchr(from, ';', strnlen(from, LONGEST_ENTITY + 2)) : NULL;
    char name[LONGEST_ENTITY + 1] = "";
    if (end)
      memcpy(name, from + 1, (size_t)(end - from - 1));
    utf8proc_int32_t code = end ? table(name) : 0;
    if (code) {
      to += utf8proc_encode_char(code, (uint8_t *)to);
      from = end + 1;
    } else {
      *to++ = *from++;
    }
  }
  *to = '\0';
}

void decode_entities(char *text) { decode_with(any_entity, text); }

void decode_latin1_entities(char *text) { decode_with(latin1_entity, text); }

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
