// Arithmetic, comparisons and assignments.
#include "common/base/numeral.h"
#include "common/netkat/lang/grammar_rules.h"

static Phrase literal(Parser *parser) {
  enum { DIGITS_IN_A_WORD = 18 };
  Token number = take_token(parser);
  int64_t integer = 0;
  size_t digits = 0;
  for (; digits < number.length && digits < DIGITS_IN_A_WORD && is_digit(number.start[digits]); digits++)
    integer = 10 * integer + (number.start[digits] - '0');
  if (digits == number.length)
    return integer_phrase(integer, number.start);
  Rational value;
  if (!read_number(programs_of(parser)->rationals, number.start, number.length, &value, parser->error))
    return failure(locate_error(parser->error, parser->source, number.start));
  return expression_phrase(expression_of_rational(expressions_of(parser), value, false), number.start);
}

static Phrase atom(Parser *parser) {
  if (parser->token.kind == TOKEN_NUMBER)
    return literal(parser);
  if (parser->token.kind == TOKEN_NAME && !starts_declaration(parser->token))
    return read_named(parser);
  const char *start = parser->token.start;
  if (!accept_token(parser, TOKEN_OPEN))
    return failure(unexpected_token(parser, "a number"));
  Phrase inner = read_enclosed(parser);
  inner.start = inner.kind == PHRASE_NAME ? inner.start : start;
  return inner.kind != PHRASE_ERROR && expect_token(parser, TOKEN_CLOSE) ? inner : NO_PHRASE;
}

static Phrase combine(Parser *parser, Form form, Phrase left, Phrase right) {
  size_t base = parser->parts.count;
  if (!push_part(parser, left, ROLE_ANY) || !push_part(parser, right, ROLE_ANY))
    return NO_PHRASE;
  Phrase result = finish_form(parser, form, base);
  result.start = left.start;
  return result;
}

static Form operation(ExpressionKind kind, Token symbol) {
  return (Form){FORM_ARITHMETIC, kind, .place.text = symbol.start};
}

static Phrase signed_power(Parser *parser);

// `-2^2` is -4.
static Phrase signed_atom(Parser *parser) {
  if (parser->token.kind != TOKEN_MINUS)
    return atom(parser);
  Token symbol = take_token(parser);
  return combine(parser, operation(EXPRESSION_DIFFERENCE, symbol), integer_phrase(0, symbol.start),
                 nested(parser, signed_power));
}

// `2^3^2` is 2^9.
static Phrase power_from(Parser *parser, Phrase base) {
  if (parser->token.kind != TOKEN_CARET || base.kind == PHRASE_ERROR)
    return base;
  Token symbol = take_token(parser);
  return combine(parser, operation(EXPRESSION_POWER, symbol), base, nested(parser, signed_power));
}

static Phrase signed_power(Parser *parser) { return power_from(parser, signed_atom(parser)); }

static bool starts_number(Token token) {
  return token.kind == TOKEN_NUMBER || token.kind == TOKEN_OPEN || token.kind == TOKEN_MINUS ||
         (token.kind == TOKEN_NAME && !starts_declaration(token));
}

// EXPRESSION_NUMBER if it is none.
static ExpressionKind multiplication_of(Token token) {
  if (token.kind == TOKEN_STAR || token.kind == TOKEN_SLASH)
    return token.kind == TOKEN_STAR ? EXPRESSION_PRODUCT : EXPRESSION_RATIO;
  if (is_word(token, "div") || is_word(token, "mod"))
    return is_word(token, "div") ? EXPRESSION_QUOTIENT : EXPRESSION_MODULO;
  return EXPRESSION_NUMBER;
}

static Phrase product_from(Parser *parser, Phrase left) {
  for (ExpressionKind kind; left.kind != PHRASE_ERROR && (kind = multiplication_of(parser->token));) {
    Token symbol = take_token(parser);
    if (kind == EXPRESSION_PRODUCT && !starts_number(parser->token))
      return failure(refuse_star(parser, symbol.start));
    left = combine(parser, operation(kind, symbol), left, signed_power(parser));
  }
  return left;
}

static bool ends_term_of_union(Token token) {
  return token.kind == TOKEN_ASSIGN || token.kind == TOKEN_IS || token.kind == TOKEN_IS_NOT;
}

// On the right of a comparison or an assignment, the `+` of `f=1 + g=2` can only be meant as a union.
static Phrase sum_from(Parser *parser, Phrase left, bool is_right_side) {
  while (left.kind != PHRASE_ERROR &&
         (parser->token.kind == TOKEN_PLUS || parser->token.kind == TOKEN_MINUS)) {
    Token symbol = take_token(parser);
    bool adds = symbol.kind == TOKEN_PLUS;
    if (adds && is_keyword_of_program(parser->token.kind))
      return failure(refuse_union(parser, symbol.start));
    Phrase right = product_from(parser, signed_power(parser));
    if (adds && is_right_side && ends_term_of_union(parser->token))
      return failure(refuse_union(parser, symbol.start));
    left = combine(parser, operation(adds ? EXPRESSION_SUM : EXPRESSION_DIFFERENCE, symbol), left, right);
  }
  return left;
}

static bool is_operator(Token token) {
  return token.kind == TOKEN_PLUS || token.kind == TOKEN_MINUS || token.kind == TOKEN_CARET ||
         multiplication_of(token);
}

// In a generated program nearly every operand stands alone, so that is spared the levels of precedence.
static Phrase sum(Parser *parser, bool is_right_side) {
  Phrase first = signed_atom(parser);
  if (!is_operator(parser->token))
    return first;
  return sum_from(parser, product_from(parser, power_from(parser, first)), is_right_side);
}

Phrase read_sum(Parser *parser) { return sum(parser, false); }

bool read_range(Parser *parser) {
  return push_part(parser, read_sum(parser), ROLE_INTEGER) && expect_token(parser, TOKEN_DOTS) &&
         push_part(parser, read_sum(parser), ROLE_INTEGER);
}

// A field is numbered where its name first stands, even in a definition that is never used.
static bool number_field(Parser *parser, Phrase left) {
  bool is_parameter = left.kind == PHRASE_OPEN && left.form->kind == FORM_VARIABLE;
  return (left.kind != PHRASE_NAME && !is_parameter) ||
         field_of_name(parser, is_parameter ? left.form->name : left.name, left.start) != NO_FIELD;
}

static bool is_comparison(TokenKind kind) {
  return kind == TOKEN_IS || kind == TOKEN_IS_NOT || (kind >= TOKEN_AT_MOST && kind <= TOKEN_ABOVE);
}

static Phrase before_relation_of_check(Parser *parser, Phrase left) {
  const Module *module = parser->module;
  if (left.kind == PHRASE_PROGRAM || left.kind == PHRASE_OPEN)
    return left;
  if (left.kind == PHRASE_NAME) {
    Token next = next_token(parser->token.start + parser->token.length);
    bool is_field = use_of(parser, left.name)->field != NO_FIELD || next.kind == TOKEN_NUMBER;
    if (!is_field || module->uses.items[left.name].definition != NO_HANDLE)
      return left;
  }
  return failure(
      syntax_error(parser, parser->token.start,
                   "at the top level of a 'check', '%s' is the relation between two programs; put a "
                   "comparison in parentheses",
                   token_spelling(parser->token.kind)));
}

Phrase read_relation(Parser *parser) {
  SourcePlace place = next_place(parser);
  Phrase left = read_sum(parser);
  TokenKind symbol = parser->token.kind;
  if (left.kind == PHRASE_ERROR || (symbol != TOKEN_ASSIGN && !is_comparison(symbol)))
    return left;
  if (parser->is_at_top_of_check && (symbol == TOKEN_BELOW || symbol == TOKEN_AT_MOST))
    return before_relation_of_check(parser, left);
  if (left.kind == PHRASE_PROGRAM) // the caller says what it expected in place of the symbol
    return left;
  if (ends_term_of_union(take_token(parser)) && !number_field(parser, left))
    return NO_PHRASE;
  if (symbol != TOKEN_ASSIGN)
    return combine(parser, (Form){FORM_COMPARISON, symbol, .place = place}, left, sum(parser, true));
  size_t base = parser->parts.count;
  return push_part(parser, left, ROLE_FIELD) && push_part(parser, sum(parser, true), ROLE_NUMBER)
             ? finish_form(parser, (Form){FORM_ASSIGNMENT, .place = place}, base)
             : NO_PHRASE;
}
