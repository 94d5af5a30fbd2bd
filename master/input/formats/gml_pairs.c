#include "master/input/formats/gml_pairs.h"

#include "master/input/sheets/names.h"

enum { DEEPEST_LIST = 1000 };

static void skip_blanks(GmlCursor *cursor) {
  const char *next = cursor->next;
  for (;; next++) {
    if (*next == '#')
      next = strchrnul(next, '\n');
    if (*next != ' ' && (*next < '\t' || *next > '\r'))
      break;
    cursor->line += *next == '\n';
  }
  cursor->next = next;
}

static Slice read_word(GmlCursor *cursor) {
  static const bool ENDS_WORD[256] = {
      ['\0'] = 1, [' '] = 1, ['\t'] = 1, ['\n'] = 1, ['"'] = 1, ['['] = 1, [']'] = 1, ['#'] = 1};
  Slice word = {cursor->next, 0};
  while (!ENDS_WORD[(uint8_t)word.start[word.length]])
    word.length++;
  cursor->next += word.length;
  return word;
}

static bool is_letter(char byte) { return (byte | ('a' - 'A')) >= 'a' && (byte | ('a' - 'A')) <= 'z'; }

static bool read_key(GmlCursor *cursor, GmlPair *pair) {
  pair->key = read_word(cursor);
  pair->line = cursor->line;
  const char *key = pair->key.start;
  bool is_plain = is_letter(*key) || *key == '_';
  for (const char *next = key + 1; next < cursor->next; next++)
    is_plain &=
        is_letter(*next) || (*next >= '0' && *next <= '9') || *next == '_' || *next == '.' || *next == '-';
  return is_plain || draft_refuse(cursor->draft, cursor->line, "syntax error: expected a key at '%.*s'",
                                  quoted_length(key), key);
}

static bool read_string(GmlCursor *cursor, GmlPair *pair) {
  const char *start = cursor->next + 1;
  const char *end = start;
  for (; *end && *end != '"'; end++)
    cursor->line += *end == '\n';
  if (!*end)
    return draft_refuse(cursor->draft, pair->line, "the string that starts here has no end");
  pair->kind = GML_STRING;
  pair->value = (Slice){start, (size_t)(end - start)};
  cursor->next = end + 1;
  return true;
}

static bool read_value(GmlCursor *cursor, GmlPair *pair) {
  if (*cursor->next == '"')
    return read_string(cursor, pair);
  pair->kind = *cursor->next == '[' ? GML_LIST : GML_WORD;
  pair->value = pair->kind == GML_LIST ? (Slice){cursor->next++, 1} : read_word(cursor);
  if (pair->kind == GML_LIST && ++cursor->depth > DEEPEST_LIST)
    return draft_refuse(cursor->draft, cursor->line, "lists nest deeper than the limit of %d", DEEPEST_LIST);
  // A bare word on a later line is the next key, and taking it would shift every pair that follows.
  bool is_key = cursor->line > pair->line && is_letter(*pair->value.start);
  return (pair->value.length && !is_key) ||
         draft_refuse(cursor->draft, pair->line, "syntax error: '%.*s' has no value",
                      slice_quoted_length(pair->key), pair->key.start);
}

bool gml_next_pair(GmlCursor *cursor, GmlPair *pair) {
  skip_blanks(cursor);
  if (!*cursor->next)
    return cursor->depth && draft_refuse(cursor->draft, cursor->line, "the file ends before a closing ']'");
  if (*cursor->next == ']' && cursor->depth) {
    cursor->next++;
    cursor->depth--;
    return false;
  }
  if (!read_key(cursor, pair))
    return false;
  skip_blanks(cursor);
  return read_value(cursor, pair);
}

bool gml_skip_value(GmlCursor *cursor, const GmlPair *pair) {
  size_t outside = cursor->depth - (pair->kind == GML_LIST);
  for (GmlPair inner; cursor->depth > outside && !cursor->draft->error->message;)
    gml_next_pair(cursor, &inner);
  return !cursor->draft->error->message;
}
