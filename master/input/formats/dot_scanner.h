// DOT's blanks, comments and IDs. An ID is a name, a number, a "string" or an <HTML string>. The usual cases
// are inline, because reading is the part of a run that no rank can share.
#pragma once

#include "master/input/formats/attributes.h"

// Set the first four members, and zero the rest.
typedef struct {
  Draft *draft;
  const char *next, *end;
  size_t line;
  Arena strings; // those that differ from their spelling in the file
  Bytes scratch;
} DotScanner;

typedef enum { DOT_BARE, DOT_QUOTED, DOT_HTML } DotQuoting;

// The text lives as long as the scanner.
typedef struct {
  Slice text;
  DotQuoting quoting;
} DotId;

// Graphviz's limit on a word or a quoted string.
enum { LONGEST_DOT_TOKEN = 16000 };

enum { DOT_DIGIT = 1, DOT_LETTER = 2, DOT_ENDS_WORD = 4, DOT_MAY_BE_BLANK = 8 };
extern const uint8_t DOT_CLASSES[256];

static inline bool is_dot_class(char byte, unsigned classes) { return DOT_CLASSES[(uint8_t)byte] & classes; }

static inline const char *dot_skip_class(const char *text, unsigned classes) {
  while (is_dot_class(*text, classes))
    text++;
  return text;
}

void dot_skip_blanks(DotScanner *scanner);
bool dot_read_any_id(DotScanner *scanner, DotId *id);

// Most statements of a large file start `a -> b [` or `"a" -> "b";`. This passes such a start, up to the
// bracket or semicolon, and gives the two names. At any other text it stays.
bool dot_accept_plain_edge(DotScanner *scanner, bool is_directed, Slice names[2]);

// A syntax error at the next token. Returns false.
bool dot_refuse_token(DotScanner *scanner);

void dot_scanner_release(DotScanner *scanner);

// The first byte of the next token, or NUL at the end.
static inline char dot_peek(DotScanner *scanner) {
  const char *next = scanner->next;
  if (!is_dot_class(*next, DOT_MAY_BE_BLANK))
    return *next;
  if (*next == ' ' && !is_dot_class(next[1], DOT_MAY_BE_BLANK))
    return *++scanner->next;
  dot_skip_blanks(scanner);
  return *scanner->next;
}

static inline bool dot_accept(DotScanner *scanner, char mark) {
  if (dot_peek(scanner) != mark)
    return false;
  scanner->next++;
  return true;
}

static inline bool dot_expect(DotScanner *scanner, char mark) {
  return dot_accept(scanner, mark) || dot_refuse_token(scanner);
}

// Takes keywords too, since they are welcome as values.
static inline bool dot_read_id(DotScanner *scanner, DotId *id) {
  bool is_name = is_dot_class(dot_peek(scanner), DOT_LETTER);
  const char *start = scanner->next;
  const char *end = start;
  if (is_name) {
    end = dot_skip_class(end + 1, DOT_LETTER | DOT_DIGIT);
  } else {
    end = dot_skip_class(end, DOT_DIGIT);
    if (*end == '.' && end > start)
      end = dot_skip_class(end + 1, DOT_DIGIT);
  }
  if (end == start || !is_dot_class(*end, DOT_ENDS_WORD) || end - start > LONGEST_DOT_TOKEN)
    return dot_read_any_id(scanner, id);
  *id = (DotId){{start, (size_t)(end - start)}, DOT_BARE};
  scanner->next = end;
  return true;
}

typedef enum {
  DOT_NO_KEYWORD,
  DOT_NODE,
  DOT_EDGE,
  DOT_GRAPH,
  DOT_DIGRAPH,
  DOT_SUBGRAPH,
  DOT_STRICT
} DotKeyword;

DotKeyword dot_find_keyword(Slice word);

// Returns false.
bool dot_refuse_keyword(DotScanner *scanner, const DotId *id);

// Most words are told from all six keywords by their length and their last letter.
static inline DotKeyword dot_keyword_of(const DotId *id) {
  size_t length = id->text.length;
  if (id->quoting != DOT_BARE || length < 4 || length > 8)
    return DOT_NO_KEYWORD;
  return (id->text.start[length - 1] | ('a' - 'A')) == "ehthh"[length - 4] ? dot_find_keyword(id->text)
                                                                           : DOT_NO_KEYWORD;
}

// An ID that is no keyword.
static inline bool dot_read_name(DotScanner *scanner, DotId *id) {
  return dot_read_id(scanner, id) && (!dot_keyword_of(id) || dot_refuse_keyword(scanner, id));
}
