// The terms that start with a name. `const`, `field`, `for`, `cost`, `min`, `max`, `div` and `mod` are names
// too, and are keywords only where no name could stand.
#include "common/netkat/lang/grammar_rules.h"

static Token token_after(Token token) { return next_token(token.start + token.length); }

bool starts_declaration(Token token) {
  if (!is_word(token, "const") && !is_word(token, "field"))
    return false;
  Token name = token_after(token);
  TokenKind next = token_after(name).kind;
  return name.kind == TOKEN_NAME &&
         (next == TOKEN_IS || next == TOKEN_COLON || next == TOKEN_OPEN_BRACKET || next == TOKEN_COMMA);
}

bool starts_repetition(const Parser *parser) {
  return is_word(parser->token, "for") && token_after(parser->token).kind == TOKEN_NAME &&
         token_after(token_after(parser->token)).kind == TOKEN_IN;
}

static const Definition *definition_of(const Parser *parser, uint32_t name) {
  uint32_t index = use_of(parser, name)->definition;
  return index == NO_HANDLE ? NULL : &parser->module->definitions.items[index];
}

bool starts_cost(const Parser *parser) {
  if (!is_word(parser->token, "cost"))
    return false;
  uint32_t name = name_of_text(parser->module, parser->token.start, parser->token.length);
  const Definition *own = definition_of(parser, name);
  const NameUse *use = use_of(parser, name);
  bool may_be_number = (own && own->is_constant) || use->slot != NO_HANDLE || use->field != NO_FIELD;
  Token next = token_after(parser->token);
  switch (next.kind) {
  case TOKEN_NUMBER: return true;
  case TOKEN_OPEN: return !own || !own->parameter_count;
  case TOKEN_MINUS: return !may_be_number;
  case TOKEN_NAME:
    return !starts_declaration(next) && !(may_be_number && (is_word(next, "div") || is_word(next, "mod")));
  default: return false;
  }
}

static Phrase bare_name(Parser *parser, uint32_t name, const char *start) {
  if (use_of(parser, name)->slot != NO_HANDLE)
    return variable_phrase(parser, name, start);
  const Definition *definition = definition_of(parser, name);
  if (definition && definition->is_constant) {
    Phrase value = definition->body;
    value.start = start;
    return value;
  }
  bool is_program = definition && !definition->parameter_count;
  return (Phrase){PHRASE_NAME, .name = name, .handle = is_program ? definition->body.handle : NO_PROGRAM,
                  start};
}

// Starts after the opening parenthesis.
static bool read_arguments(Parser *parser, Role role) {
  do {
    if (!push_part(parser, read_enclosed(parser), role))
      return false;
  } while (accept_token(parser, TOKEN_COMMA));
  return expect_token(parser, TOKEN_CLOSE);
}

static bool check_argument_count(Parser *parser, Token name, size_t wanted, size_t count) {
  return count == wanted || syntax_error(parser, name.start, "'%.*s' takes %zu argument%s, not %zu",
                                         (int)name.length, name.start, wanted, wanted == 1 ? "" : "s", count);
}

static Phrase call(Parser *parser, Token word, uint32_t name, SourcePlace place) {
  size_t base = parser->parts.count;
  bool is_variable = use_of(parser, name)->slot != NO_HANDLE;
  const Definition *definition = is_variable ? NULL : definition_of(parser, name);
  size_t wanted = definition ? definition->parameter_count : 0;
  if (!wanted && (is_word(word, "min") || is_word(word, "max"))) {
    Form form = {FORM_ARITHMETIC, is_word(word, "min") ? EXPRESSION_MINIMUM : EXPRESSION_MAXIMUM,
                 .place = place};
    return read_arguments(parser, ROLE_NUMBER) &&
                   check_argument_count(parser, word, 2, parser->parts.count - base)
               ? finish_form(parser, form, base)
               : NO_PHRASE;
  }
  if (!definition && !is_variable)
    return failure(refuse_undefined_name(parser, bare_name(parser, name, word.start)));
  Form form = {FORM_CALL, use_of(parser, name)->definition, .place = place};
  return read_arguments(parser, ROLE_ARGUMENT) &&
                 check_argument_count(parser, word, wanted, parser->parts.count - base)
             ? finish_form(parser, form, base)
             : NO_PHRASE;
}

Phrase read_named(Parser *parser) {
  SourcePlace place = next_place(parser);
  Token word = take_token(parser);
  uint32_t name = name_of_text(parser->module, word.start, word.length);
  if (accept_token(parser, TOKEN_OPEN))
    return call(parser, word, name, place);
  Phrase phrase = bare_name(parser, name, word.start);
  size_t base = parser->parts.count;
  if (!accept_token(parser, TOKEN_OPEN_BRACKET))
    return phrase;
  return push_part(parser, phrase, ROLE_ANY) && push_part(parser, nested(parser, read_sum), ROLE_INTEGER) &&
                 expect_token(parser, TOKEN_CLOSE_BRACKET)
             ? finish_form(parser, (Form){FORM_INDEX, .place = place}, base)
             : NO_PHRASE;
}

bool read_fields(Parser *parser) {
  if (parser->token.kind != TOKEN_NAME)
    return unexpected_token(parser, "a field");
  Form form = {FORM_INDEX, .place = next_place(parser)};
  size_t base = parser->parts.count;
  Token word = take_token(parser);
  uint32_t name = name_of_text(parser->module, word.start, word.length);
  Phrase stem = bare_name(parser, name, word.start);
  if (!accept_token(parser, TOKEN_OPEN_BRACKET))
    return field_of_name(parser, name, word.start) != NO_FIELD && push_part(parser, stem, ROLE_FIELD);
  if (!push_part(parser, stem, ROLE_ANY) || !push_part(parser, read_sum(parser), ROLE_INTEGER))
    return false;
  if (!accept_token(parser, TOKEN_DOTS))
    return expect_token(parser, TOKEN_CLOSE_BRACKET) &&
           push_part(parser, finish_form(parser, form, base), ROLE_FIELD);
  form.kind = FORM_INDEX_RANGE;
  return push_part(parser, read_sum(parser), ROLE_INTEGER) && expect_token(parser, TOKEN_CLOSE_BRACKET) &&
         finish_list_form(parser, form, base);
}
