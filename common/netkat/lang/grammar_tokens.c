// The parser's view of the token stream, and its errors.
#include "common/netkat/lang/grammar.h"

Parser parser_start(Module *module, Source source, Error *error) {
  return (Parser){.module = module,
                  .source = source,
                  .error = error,
                  .token = next_token(source.text),
                  .counted_to = source.text,
                  .position = {1, 1}};
}

void parser_release(Parser *parser) {
  interner_release(&parser->parameters);
  RELEASE(parser->parts);
  RELEASE(parser->weights);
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

bool syntax_error(Parser *parser, const char *place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message = format_string_from(format, arguments);
  va_end(arguments);
  bad_input(parser->error, "%s", message);
  free(message);
  return locate_error(parser->error, parser->source, place);
}

bool unexpected_token(Parser *parser, const char *expected) {
  enum { LONGEST_QUOTE = 60 };
  Token token = parser->token;
  switch (token.kind) {
  case TOKEN_END: return syntax_error(parser, token.start, "expected %s, but the text ends here", expected);
  case TOKEN_STAR:
    return syntax_error(parser, token.start,
                        "iteration with '*' is outside the guarded fragment; use 'while'");
  case TOKEN_UNION:
    return syntax_error(parser, token.start,
                        "the union of programs is outside the guarded fragment; use 'if', 'case' or "
                        "'+[probability]', and 'or' or 'and' for predicates");
  default:
    if (token.kind == TOKEN_INVALID && *token.start == '"')
      return syntax_error(parser, token.start, "this string does not end on its line");
    return syntax_error(parser, token.start, "expected %s, but found '%.*s'", expected,
                        token.length < LONGEST_QUOTE ? (int)token.length : LONGEST_QUOTE, token.start);
  }
}
