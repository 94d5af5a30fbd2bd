#include "master/formats/dot_words.h"

#include "master/network/names.h"

#include <ctype.h>
#include <string.h>

// Graphviz's scanner holds a token in 16 KiB.
enum { LONGEST_TOKEN = 16000 };

static const char *const PUNCTUATION = " \t\n{}[];,=:+>";

static bool starts_pair(const char *text, char first, const char *seconds) {
  return text[0] == first && text[1] && strchr(seconds, text[1]);
}

static bool ends_word(const char *text) {
  return !isalnum((unsigned char)*text) && (strchr(PUNCTUATION, *text) || strchr("\"<#", *text) ||
                                            starts_pair(text, '-', "->") || starts_pair(text, '/', "/*"));
}

// No-break spaces and typographic quotes and dashes are letters to Graphviz.
static bool is_letter(const char *text) {
  if (isascii(*text))
    return isalnum((unsigned char)*text) || *text == '_';
  return !starts_pair(text, '\xC2', "\xA0") && !starts_pair(text, '\xE2', "\x80");
}

static bool is_whole(const char *word, const char *end) {
  if (is_letter(word) && !isdigit((unsigned char)*word)) {
    while (word < end && is_letter(word))
      word++;
    return word == end;
  }
  word += *word == '-';
  size_t digits = 0;
  size_t points = 0;
  for (const char *next = word; next < end; next++) {
    digits += isdigit((unsigned char)*next) != 0;
    points += *next == '.';
  }
  return digits && points <= 1 && word + digits + points == end;
}

// Each of these returns the token's end, or NULL if it has none.
static const char *skip_string(const char *text) {
  for (text++; *text && *text != '"'; text++)
    text += starts_pair(text, '\\', "\\\"");
  return *text ? text + 1 : NULL;
}

static const char *skip_html(const char *text) {
  for (size_t depth = 0; *text; text++) {
    depth += *text == '<';
    if (*text == '>' && !--depth)
      return text + 1;
  }
  return NULL;
}

static const char *skip_token(const char *text) {
  if (*text == '"' || *text == '<')
    return *text == '"' ? skip_string(text) : skip_html(text);
  if (*text == '#' || starts_pair(text, '/', "/"))
    return strchrnul(text, '\n');
  if (starts_pair(text, '/', "*")) {
    const char *end = strstr(text + 2, "*/");
    return end ? end + 2 : NULL;
  }
  if (ends_word(text))
    return text + 1 + (*text == '-');
  while (!ends_word(text))
    text++;
  return text;
}

static size_t longest_line(const char *text, const char *end) {
  size_t longest = 0;
  for (size_t length = 0; text < end; text++) {
    length = *text == '\n' ? 0 : length + 1;
    longest = length > longest ? length : longest;
  }
  return longest;
}

bool check_dot_words(Draft *draft, const char *text) {
  for (size_t line = 1; *text;) {
    const char *end = skip_token(text);
    if (!end)
      return draft_refuse(draft, line, "the %s that starts here has no end",
                          *text == '/' ? "comment" : "string");
    size_t length = (size_t)(end - text);
    if (length > LONGEST_TOKEN && (*text == '"' || longest_line(text, end) > LONGEST_TOKEN))
      return draft_refuse(draft, line, "a word, string or comment is longer than the limit of %d bytes",
                          LONGEST_TOKEN);
    if (!ends_word(text) && !is_whole(text, end))
      return draft_refuse(draft, line,
                          "'%.*s' is neither a plain name nor a plain number; put it in \"quotes\"",
                          (int)length < quoted_length(text) ? (int)length : quoted_length(text), text);
    for (; text < end; text++)
      line += *text == '\n';
  }
  return true;
}
