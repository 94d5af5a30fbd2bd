#include "master/input/formats/dot_scanner.h"

enum { ENDS = DOT_ENDS_WORD, BLANK = DOT_ENDS_WORD | DOT_MAY_BE_BLANK };

// clang-format off
const uint8_t DOT_CLASSES[256] = {
    ['0' ... '9'] = DOT_DIGIT,
    ['A' ... 'Z'] = DOT_LETTER, ['a' ... 'z'] = DOT_LETTER, ['_'] = DOT_LETTER,
    [0x80 ... 0xC1] = DOT_LETTER, [0xC3 ... 0xE1] = DOT_LETTER, [0xE3 ... 0xFF] = DOT_LETTER, // see is_letter()
    [' '] = BLANK, ['\t'] = BLANK, ['\n'] = BLANK, ['#'] = BLANK, ['/'] = DOT_MAY_BE_BLANK,
    ['\0'] = ENDS, ['{'] = ENDS, ['}'] = ENDS, ['['] = ENDS, [']'] = ENDS, [';'] = ENDS, [','] = ENDS,
    ['='] = ENDS, [':'] = ENDS, ['+'] = ENDS, ['<'] = ENDS, ['>'] = ENDS, ['"'] = ENDS,
};
// clang-format on

static void move_to(DotScanner *scanner, const char *end) {
  for (; scanner->next < end; scanner->next++)
    scanner->line += *scanner->next == '\n';
}

// A comment with no end is left for dot_refuse_token().
void dot_skip_blanks(DotScanner *scanner) {
  for (;;) {
    const char *next = scanner->next;
    for (; *next == ' ' || *next == '\n' || *next == '\t'; next++)
      scanner->line += *next == '\n';
    scanner->next = next;
    const char *comment_end = next[0] == '/' && next[1] == '*' ? strstr(next + 2, "*/") : NULL;
    if (comment_end)
      move_to(scanner, comment_end + 2);
    else if (next[0] == '#' || (next[0] == '/' && next[1] == '/'))
      scanner->next = strchrnul(next, '\n');
    else
      return;
  }
}

static bool is_edge_mark(const char *text) { return text[0] == '-' && (text[1] == '-' || text[1] == '>'); }

static const char *word_end(const char *text) {
  while (!is_dot_class(*text, DOT_ENDS_WORD) && !is_edge_mark(text) &&
         !(text[0] == '/' && (text[1] == '/' || text[1] == '*')))
    text++;
  return text;
}

// No-break spaces and typographic quotes and dashes are letters to Graphviz, but seldom to a file's author.
static bool is_letter(const char *text) {
  return is_dot_class(*text, DOT_LETTER) || (text[0] == '\xC2' && text[1] != '\xA0') ||
         (text[0] == '\xE2' && text[1] != '\x80');
}

// Within a name, as in Bern–Wankdorf and O’Hare, they can be nothing else.
static bool is_inner_mark(const char *text, const char *end) {
  enum { SIZE = 3 };
  return end - text > SIZE && text[0] == '\xE2' && strchr("\x90\x91\x92\x93\x94\x99", text[2]);
}

static bool is_name_or_number(const char *word, const char *end) {
  if (is_letter(word)) {
    while (word < end && (is_letter(word) || is_dot_class(*word, DOT_DIGIT) || is_inner_mark(word, end)))
      word++;
    return word == end;
  }
  word += *word == '-';
  size_t digits = 0;
  size_t points = 0;
  for (const char *next = word; next < end; next++) {
    digits += is_dot_class(*next, DOT_DIGIT);
    points += *next == '.';
  }
  return digits && points <= 1 && word + digits + points == end;
}

// Graphviz reads a string in pieces, from one backslash to the next, and limits only those.
static bool check_length(DotScanner *scanner, const char *end) {
  const char *start = scanner->next;
  for (const char *mark; end - start > LONGEST_DOT_TOKEN && (mark = memrchr(start, '\\', LONGEST_DOT_TOKEN));)
    start = mark + 1;
  return end - start <= LONGEST_DOT_TOKEN ||
         draft_refuse(scanner->draft, scanner->line, "a word or string is longer than the limit of %d bytes",
                      LONGEST_DOT_TOKEN);
}

// Graphviz splits a bare word that it cannot read whole: `sw-1` becomes two nodes, and so does `10.0.0.1`.
static bool check_word(DotScanner *scanner, Slice word) {
  return is_name_or_number(word.start, word.start + word.length) ||
         draft_refuse(scanner->draft, scanner->line,
                      "'%.*s' is neither a plain name nor a plain number; put it in \"quotes\"",
                      slice_quoted_length(word), word.start);
}

bool dot_refuse_token(DotScanner *scanner) {
  Draft *draft = scanner->draft;
  if (!dot_peek(scanner))
    return draft_refuse(draft, scanner->line - (scanner->next[-1] == '\n'),
                        "syntax error at the end of the file");
  const char *start = scanner->next;
  if (start[0] == '/' && start[1] == '*')
    return draft_refuse(draft, scanner->line, "the comment that starts here has no end");
  if (is_edge_mark(start))
    return draft_refuse(draft, scanner->line,
                        "syntax error near '%.2s'; a graph's edges are a -- b, and a digraph's a -> b",
                        start);
  Slice word = {start, (size_t)(word_end(start) - start)};
  return (!word.length || check_word(scanner, word)) &&
         draft_refuse(draft, scanner->line, "syntax error near '%.*s'",
                      word.length ? slice_quoted_length(word) : 1, start);
}

// Each of these two returns the closing mark, or the end of the file.
static const char *quoted_end(const char *text, bool *has_escapes) {
  for (text++; *text && *text != '"'; text++)
    if (*text == '\\' && text[1]) {
      text++;
      *has_escapes |= *text == '"' || *text == '\n';
    }
  return text;
}

static const char *html_end(const char *text) {
  for (size_t depth = 0; *text; text++) {
    depth += *text == '<';
    if (*text == '>' && !--depth)
      break;
  }
  return text;
}

// Only a quote and a line break are escaped here. Other backslashes stay, for labels to act on.
static Slice unescape(DotScanner *scanner, Slice raw) {
  char *text = arena_allocate(&scanner->strings, raw.length);
  size_t length = 0;
  for (const char *next = raw.start; next < raw.start + raw.length; next++) {
    bool is_escaped = *next == '\\';
    next += is_escaped;
    if (is_escaped && *next != '"' && *next != '\n')
      text[length++] = '\\';
    if (!is_escaped || *next != '\n')
      text[length++] = *next;
  }
  return (Slice){text, length};
}

static bool read_string(DotScanner *scanner, DotId *id) {
  char mark = dot_peek(scanner);
  if (mark != '"' && mark != '<')
    return dot_refuse_token(scanner);
  bool has_escapes = false;
  const char *end = mark == '"' ? quoted_end(scanner->next, &has_escapes) : html_end(scanner->next);
  if (!*end)
    return draft_refuse(scanner->draft, scanner->line, "the string that starts here has no end");
  if (mark == '"' && !check_length(scanner, end + 1))
    return false;
  Slice raw = {scanner->next + 1, (size_t)(end - scanner->next - 1)};
  *id = (DotId){has_escapes ? unescape(scanner, raw) : raw, mark == '"' ? DOT_QUOTED : DOT_HTML};
  move_to(scanner, end + 1);
  return true;
}

// "a" + "b" is "ab".
static bool read_further_strings(DotScanner *scanner, DotId *id) {
  Bytes *text = &scanner->scratch;
  text->count = 0;
  append_slice(text, id->text);
  while (dot_accept(scanner, '+')) {
    if (!read_string(scanner, id))
      return false;
    append_slice(text, id->text);
  }
  *id = (DotId){{arena_copy_text(&scanner->strings, (char *)text->items, text->count), text->count},
                DOT_QUOTED};
  return true;
}

bool dot_read_any_id(DotScanner *scanner, DotId *id) {
  *id = (DotId){{scanner->next, 0}, DOT_BARE};
  if (*scanner->next == '"' || *scanner->next == '<')
    return read_string(scanner, id) && (dot_peek(scanner) != '+' || read_further_strings(scanner, id));
  const char *end = word_end(scanner->next);
  id->text.length = (size_t)(end - scanner->next);
  if (!id->text.length)
    return dot_refuse_token(scanner);
  if (!check_length(scanner, end) || !check_word(scanner, id->text))
    return false;
  scanner->next = end;
  return true;
}

// Returns what follows the name and one space, or NULL if it is not plainly a name.
static inline const char *skip_plain_name(const char *text, Slice *name) {
  bool is_quoted = *text == '"';
  const char *start = text + is_quoted;
  const char *end = start;
  if (is_quoted)
    while (*end != '"' && *end != '\\' && *end != '\n' && *end)
      end++;
  else if (is_dot_class(*start, DOT_LETTER))
    end = dot_skip_class(start + 1, DOT_LETTER | DOT_DIGIT);
  else
    end = dot_skip_class(start, DOT_DIGIT);
  *name = (Slice){start, (size_t)(end - start)};
  if (end == start || name->length > LONGEST_NAME ||
      (is_quoted ? *end++ != '"' : dot_keyword_of(&(DotId){*name, DOT_BARE}) != DOT_NO_KEYWORD))
    return NULL;
  return end + (*end == ' ');
}

bool dot_accept_plain_edge(DotScanner *scanner, bool is_directed, Slice names[2]) {
  const char *next = skip_plain_name(scanner->next, &names[0]);
  if (!next || next[0] != '-' || next[1] != (is_directed ? '>' : '-'))
    return false;
  next = skip_plain_name(next + 2 + (next[2] == ' '), &names[1]);
  if (!next || (*next != '[' && *next != ';'))
    return false;
  scanner->next = next;
  return true;
}

DotKeyword dot_find_keyword(Slice word) {
  static const char *const WORDS[] = {[DOT_NODE] = "node", "edge", "graph", "digraph", "subgraph", "strict"};
  for (DotKeyword keyword = DOT_NODE; keyword <= DOT_STRICT; keyword++)
    if (slice_is_in_any_case(word, WORDS[keyword]))
      return keyword;
  return DOT_NO_KEYWORD;
}

bool dot_refuse_keyword(DotScanner *scanner, const DotId *id) {
  return draft_refuse(scanner->draft, scanner->line,
                      "syntax error near '%.*s'; as a name, a keyword needs \"quotes\"", (int)id->text.length,
                      id->text.start);
}

void dot_scanner_release(DotScanner *scanner) {
  arena_release(&scanner->strings);
  RELEASE(scanner->scratch);
}
