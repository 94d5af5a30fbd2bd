#include "master/formats/gml_pairs.h"

#include "master/network/names.h"

#include <ctype.h>
#include <string.h>

enum { DEEPEST_LIST = 1000 };

static const char *const WORD_ENDS = " \t\n\"[]#";

static void skip_blanks(GmlCursor *cursor) {
  for (;; cursor->next++) {
    if (*cursor->next == '#')
      cursor->next = strchrnul(cursor->next, '\n');
    if (!isspace((unsigned char)*cursor->next))
      return;
    cursor->line += *cursor->next == '\n';
  }
}

static bool read_key(GmlCursor *cursor, GmlPair *pair) {
  pair->key = cursor->next;
  pair->key_length = (int)strcspn(pair->key, WORD_ENDS);
  pair->line = cursor->line;
  cursor->next += pair->key_length;
  bool is_plain = isalpha((unsigned char)*pair->key) || *pair->key == '_';
  for (const char *next = pair->key; next < cursor->next; next++)
    is_plain &= isalnum((unsigned char)*next) || strchr("_.-", *next);
  return is_plain || draft_refuse(cursor->draft, cursor->line, "syntax error: expected a key at '%.*s'",
                                  quoted_length(pair->key), pair->key);
}

static bool read_string(GmlCursor *cursor, GmlPair *pair) {
  pair->kind = GML_STRING;
  pair->value = ++cursor->next;
  for (; *cursor->next != '"'; cursor->next++) {
    if (!*cursor->next)
      return draft_refuse(cursor->draft, pair->line, "the string that starts here has no end");
    cursor->line += *cursor->next == '\n';
  }
  pair->value_length = (int)(cursor->next++ - pair->value);
  return true;
}

static bool read_value(GmlCursor *cursor, GmlPair *pair) {
  if (*cursor->next == '"')
    return read_string(cursor, pair);
  pair->kind = *cursor->next == '[' ? GML_LIST : GML_WORD;
  pair->value = cursor->next;
  pair->value_length = pair->kind == GML_LIST ? 1 : (int)strcspn(pair->value, WORD_ENDS);
  cursor->next += pair->value_length;
  if (pair->kind == GML_LIST && ++cursor->depth > DEEPEST_LIST)
    return draft_refuse(cursor->draft, cursor->line, "lists nest deeper than the limit of %d", DEEPEST_LIST);
  // A bare word on a later line is the next key, and taking it would shift every pair that follows.
  bool is_key = cursor->line > pair->line && isalpha((unsigned char)*pair->value);
  return (pair->value_length && !is_key) ||
         draft_refuse(cursor->draft, pair->line, "syntax error: '%.*s' has no value", pair->key_length,
                      pair->key);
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
