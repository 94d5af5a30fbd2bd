// The parser's view of the token stream, and the names that it has met.
#include "common/netkat/lang/grammar.h"

Parser parser_start(Module *module, Source source, Error *error) {
  PUSH(module->sources, {source, source.text + strlen(source.text)});
  return (Parser){.module = module,
                  .source = source,
                  .error = error,
                  .token = next_token(source.text),
                  .counted_to = source.text,
                  .position = {1, 1},
                  .defining = NO_HANDLE};
}

void parser_release(Parser *parser) {
  RELEASE(parser->parts);
  RELEASE(parser->programs);
  RELEASE(parser->slots);
  RELEASE(parser->pending_calls);
  RELEASE(parser->pending_arguments);
}

uint32_t name_of_text(Module *module, const char *text, size_t length) {
  uint32_t name = intern(&module->names, text, length);
  if (name == module->uses.count)
    PUSH(module->uses, {NO_HANDLE, NO_HANDLE, NO_FIELD, false});
  return name;
}

Position position_of(Parser *parser, const char *place) {
  for (; parser->counted_to < place; parser->counted_to++)
    if (*parser->counted_to == '\n')
      parser->position = (Position){parser->position.line + 1, 1};
    else
      parser->position.column += !continues_character(*parser->counted_to);
  return parser->position;
}

Token take_token(Parser *parser) {
  Token taken = parser->token;
  parser->taken_to = taken.start + taken.length;
  parser->token = next_token(parser->taken_to);
  return taken;
}

bool accept_token(Parser *parser, TokenKind kind) {
  if (parser->token.kind != kind)
    return false;
  take_token(parser);
  return true;
}

bool expect_token(Parser *parser, TokenKind kind) {
  if (accept_token(parser, kind))
    return true;
  char *expected = format_string("'%s'", token_spelling(kind));
  unexpected_token(parser, expected);
  free(expected);
  return false;
}

bool unexpected_token(Parser *parser, const char *expected) {
  enum { LONGEST_QUOTE = 60 };
  Token token = parser->token;
  switch (token.kind) {
  case TOKEN_END: return syntax_error(parser, token.start, "expected %s, but the text ends here", expected);
  case TOKEN_STAR: return refuse_star(parser, token.start);
  case TOKEN_PLUS:
  case TOKEN_UNION: return refuse_union(parser, token.start);
  default:
    if (token.kind == TOKEN_INVALID && *token.start == '"')
      return syntax_error(parser, token.start, "this string does not end on its line");
    return syntax_error(parser, token.start, "expected %s, but found '%.*s'", expected,
                        token.length < LONGEST_QUOTE ? (int)token.length : LONGEST_QUOTE, token.start);
  }
}
