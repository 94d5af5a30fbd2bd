#include "common/netkat/lang/lexer.h"

#include "common/base/vector.h"

#include <string.h>

typedef struct {
  const char *text;
  size_t length;
  TokenKind kind;
} Spelling;

#define SPELLED(text, kind)                                                                                  \
  { text, sizeof(text) - 1, kind }

// Both tables have the most frequent first, and a symbol stands before any that is its prefix.
static const Spelling KEYWORDS[] = {
    SPELLED("case", TOKEN_CASE),       SPELLED("then", TOKEN_THEN),
    SPELLED("else", TOKEN_ELSE),       SPELLED("or", TOKEN_OR),
    SPELLED("if", TOKEN_IF),           SPELLED("let", TOKEN_LET),
    SPELLED("and", TOKEN_AND),         SPELLED("not", TOKEN_NOT),
    SPELLED("skip", TOKEN_SKIP),       SPELLED("true", TOKEN_SKIP),
    SPELLED("drop", TOKEN_DROP),       SPELLED("false", TOKEN_DROP),
    SPELLED("while", TOKEN_WHILE),     SPELLED("do", TOKEN_DO),
    SPELLED("var", TOKEN_VAR),         SPELLED("in", TOKEN_IN),
    SPELLED("choose", TOKEN_CHOOSE),   SPELLED("pick", TOKEN_PICK),
    SPELLED("check", TOKEN_CHECK),     SPELLED("ignoring", TOKEN_IGNORING),
    SPELLED("include", TOKEN_INCLUDE),
};

static const Spelling SYMBOLS[] = {
    SPELLED(";", TOKEN_SEMICOLON),     SPELLED("==", TOKEN_EQUAL),    SPELLED("=", TOKEN_IS),
    SPELLED("<-", TOKEN_ASSIGN),       SPELLED("(", TOKEN_OPEN),      SPELLED(")", TOKEN_CLOSE),
    SPELLED("->", TOKEN_ARROW),        SPELLED(",", TOKEN_COMMA),     SPELLED("+[", TOKEN_FLIP),
    SPELLED("]", TOKEN_CLOSE_BRACKET), SPELLED("/", TOKEN_SLASH),     SPELLED("{", TOKEN_OPEN_BRACE),
    SPELLED("}", TOKEN_CLOSE_BRACE),   SPELLED("@", TOKEN_AT),        SPELLED("!==", TOKEN_UNEQUAL),
    SPELLED("!=", TOKEN_IS_NOT),       SPELLED("<=", TOKEN_AT_MOST),  SPELLED("<", TOKEN_BELOW),
    SPELLED("←", TOKEN_ASSIGN),        SPELLED("¬", TOKEN_NOT),       SPELLED("≡", TOKEN_EQUAL),
    SPELLED("≢", TOKEN_UNEQUAL),       SPELLED("≤", TOKEN_AT_MOST),   SPELLED("⊕[", TOKEN_FLIP),
    SPELLED("*", TOKEN_STAR),          SPELLED("+", TOKEN_PLUS),      SPELLED("-", TOKEN_MINUS),
    SPELLED("^", TOKEN_CARET),         SPELLED("..", TOKEN_DOTS),     SPELLED(":", TOKEN_COLON),
    SPELLED("[", TOKEN_OPEN_BRACKET),  SPELLED(">=", TOKEN_AT_LEAST), SPELLED(">", TOKEN_ABOVE),
    SPELLED("≥", TOKEN_AT_LEAST),      SPELLED("≠", TOKEN_IS_NOT),    SPELLED("&", TOKEN_UNION),
    SPELLED("|", TOKEN_UNION),         SPELLED("∪", TOKEN_UNION),
};

static const char NO_BREAK_SPACE[] = "\xc2\xa0";

static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static bool starts_with(const char *text, const char *prefix) {
  while (*prefix && *text == *prefix)
    text++, prefix++;
  return !*prefix;
}

static const char *skip_blanks(const char *next) {
  for (;;) {
    if (*next == ' ' || (*next >= '\t' && *next <= '\r'))
      next++;
    else if (*next == '#')
      next = strchrnul(next, '\n');
    else if (starts_with(next, NO_BREAK_SPACE))
      next += strlen(NO_BREAK_SPACE);
    else
      return next;
  }
}

static Token word(const char *start) {
  size_t length = 1;
  while (is_letter(start[length]) || is_digit(start[length]))
    length++;
  for (size_t i = 0; i < LENGTH(KEYWORDS); i++)
    if (KEYWORDS[i].length == length && starts_with(start, KEYWORDS[i].text))
      return (Token){KEYWORDS[i].kind, length, start};
  return (Token){TOKEN_NAME, length, start};
}

// Takes in whatever looks like part of the number, so that a malformed one is quoted whole.
static Token number(const char *start) {
  const char *end = start + 1;
  while (is_digit(*end) || is_letter(*end) || (*end == '.' && end[1] != '.') || *end == '%' ||
         ((*end == '-' || *end == '+') && (end[-1] == 'e' || end[-1] == 'E')))
    end++;
  return (Token){TOKEN_NUMBER, (uint32_t)(end - start), start};
}

static Token string(const char *start) {
  size_t length = 1 + strcspn(start + 1, "\"\n");
  return start[length] == '"' ? (Token){TOKEN_STRING, length + 1, start} : (Token){TOKEN_INVALID, 1, start};
}

Token next_token(const char *from) {
  const char *start = skip_blanks(from);
  if (!*start)
    return (Token){TOKEN_END, 0, from};
  if (is_letter(*start))
    return word(start);
  if (is_digit(*start) || (*start == '.' && is_digit(start[1])))
    return number(start);
  if (*start == '"')
    return string(start);
  for (size_t i = 0; i < LENGTH(SYMBOLS); i++)
    if (starts_with(start, SYMBOLS[i].text))
      return (Token){SYMBOLS[i].kind, SYMBOLS[i].length, start};
  size_t length = 1;
  while (continues_character(start[length]))
    length++;
  return (Token){TOKEN_INVALID, length, start};
}

const char *token_spelling(TokenKind kind) {
  for (size_t i = 0; i < LENGTH(KEYWORDS); i++)
    if (KEYWORDS[i].kind == kind)
      return KEYWORDS[i].text;
  for (size_t i = 0; i < LENGTH(SYMBOLS); i++)
    if (SYMBOLS[i].kind == kind)
      return SYMBOLS[i].text;
  return "";
}

char *tokens_on_one_line(const char *from, const char *to) {
  char *line = allocate((size_t)(to - from) + 1, 1);
  char *end = line;
  while (from < to) {
    Token token = next_token(from);
    if (token.start > from)
      *end++ = ' ';
    end = mempcpy(end, token.start, token.length);
    from = token.start + token.length;
  }
  *end = '\0';
  return line;
}

static size_t count_newlines(const char *from, const char *to) {
  size_t count = 0;
  for (; from < to; from++)
    count += *from == '\n';
  return count;
}

static size_t count_characters(const char *from, const char *to) {
  size_t count = 0;
  for (; from < to; from++)
    count += !continues_character(*from);
  return count;
}

bool locate_error(Error *error, Source source, const char *place) {
  enum { CONTEXT = 80 };
  const char *line_start = place;
  while (line_start > source.text && line_start[-1] != '\n')
    line_start--;
  const char *line_end = strchrnul(place, '\n');
  const char *from = place - line_start > CONTEXT ? place - CONTEXT : line_start;
  const char *to = line_end - place > CONTEXT ? place + CONTEXT : line_end;
  while (from < place && continues_character(*from))
    from++;
  while (continues_character(*to))
    to++;

  // Tabs and other control characters would move the line away from its caret.
  char *shown = format_string("%s%.*s%s", from > line_start ? "..." : "", (int)(to - from), from,
                              to < line_end ? "..." : "");
  for (char *c = shown; *c; c++)
    if ((unsigned char)*c < ' ')
      *c = ' ';
  int indent = (int)count_characters(from, place) + (from > line_start ? 3 : 0);
  char *message =
      format_string("%s:%zu:%zu: %s\n%s\n%*s^", source.path, 1 + count_newlines(source.text, place),
                    1 + count_characters(line_start, place), error->message, shown, indent, "");
  free(shown);
  free(error->message);
  error->message = message;
  return false;
}
