// The terms that start with a keyword.
#include "common/netkat/lang/grammar_rules.h"

// Pushes the parts of one arm, or of one statement.
typedef bool PartReader(Parser *parser);

static SourcePlace take_keyword(Parser *parser) {
  SourcePlace place = next_place(parser);
  take_token(parser);
  return place;
}

static bool push_guard(Parser *parser) { return push_part(parser, read_enclosed(parser), ROLE_GUARD); }
static bool push_unit(Parser *parser) { return push_part(parser, read_unit(parser), ROLE_PROGRAM); }
static bool push_drop(Parser *parser) { return push_part(parser, program_phrase(DROP, NULL), ROLE_ANY); }

// Whether the `for` at hand repeats an arm, and not a statement. Its range has neither `:` nor `do`.
static bool starts_repeated_arm(const Parser *parser) {
  if (!starts_repetition(parser))
    return false;
  Token token = parser->token;
  while (token.kind != TOKEN_COLON && token.kind != TOKEN_DO && token.kind != TOKEN_END &&
         token.kind != TOKEN_SEMICOLON && token.kind != TOKEN_THEN && token.kind != TOKEN_CLOSE_BRACE)
    token = next_token(token.start + token.length);
  return token.kind != TOKEN_DO;
}

static bool push_arms(Parser *parser, PartReader *read_arm);

// `for i in A..B`, the separator, and what is repeated.
static bool push_repetition(Parser *parser, TokenKind separator, PartReader *read_parts) {
  size_t base = parser->parts.count;
  Form form = {FORM_REPETITION, parser->slot_count, .place = take_keyword(parser)};
  Token variable = take_token(parser);
  form.name = name_of_text(parser->module, variable.start, variable.length);
  if (parser->slot_count == DEEPEST_NESTING)
    return syntax_error(parser, form.place.text, "nesting is deeper than the limit of %d", DEEPEST_NESTING);
  if (!expect_token(parser, TOKEN_IN) || !read_range(parser) || !expect_token(parser, separator))
    return false;
  uint32_t outer = use_of(parser, form.name)->slot;
  use_of(parser, form.name)->slot = parser->slot_count++;
  bool is_read = separator == TOKEN_COLON ? push_arms(parser, read_parts) : read_parts(parser);
  parser->slot_count--;
  use_of(parser, form.name)->slot = outer;
  return is_read && finish_list_form(parser, form, base);
}

static bool push_arms(Parser *parser, PartReader *read_arm) {
  return starts_repeated_arm(parser) ? push_repetition(parser, TOKEN_COLON, read_arm) : read_arm(parser);
}

Phrase read_for(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  return push_repetition(parser, TOKEN_DO, push_unit) ? finish_compound(parser, PROGRAM_SEQUENCE, place, base)
                                                      : NO_PHRASE;
}

static bool push_case_arm(Parser *parser) {
  return push_guard(parser) && expect_token(parser, TOKEN_THEN) && push_unit(parser);
}

static bool push_if_arm(Parser *parser) {
  if (!push_guard(parser) || !expect_token(parser, TOKEN_THEN))
    return false;
  TokenKind branch = parser->token.kind;
  if (!push_unit(parser))
    return false;
  if (parser->token.kind == TOKEN_ELSE)
    return true;
  if (branch != TOKEN_CASE && branch != TOKEN_PICK)
    return expect_token(parser, TOKEN_ELSE);
  return syntax_error(parser, parser->token.start,
                      "expected the 'else' of an 'if'; the '%s' after its 'then' takes any 'else' before "
                      "here, so put that in parentheses",
                      token_spelling(branch));
}

// `if` and `case` differ only in whether `else` may be left out, and any cascade of them is one case.
Phrase read_conditional(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  bool has_else;
  do {
    if (!(take_token(parser).kind == TOKEN_IF ? push_if_arm(parser) : push_arms(parser, push_case_arm)))
      return NO_PHRASE;
    has_else = accept_token(parser, TOKEN_ELSE);
  } while (has_else && (parser->token.kind == TOKEN_IF || parser->token.kind == TOKEN_CASE));
  return (has_else ? push_unit : push_drop)(parser) ? finish_compound(parser, PROGRAM_CASE, place, base)
                                                    : NO_PHRASE;
}

Phrase read_while(Parser *parser) {
  SourcePlace place = take_keyword(parser);
  size_t base = parser->parts.count;
  return push_guard(parser) && expect_token(parser, TOKEN_DO) && push_unit(parser)
             ? finish_compound(parser, PROGRAM_WHILE, place, base)
             : NO_PHRASE;
}

Phrase read_do(Parser *parser) {
  SourcePlace place = take_keyword(parser);
  size_t base = parser->parts.count;
  return push_unit(parser) && expect_token(parser, TOKEN_WHILE) &&
                 push_part(parser, read_unit(parser), ROLE_GUARD)
             ? finish_compound(parser, PROGRAM_DO_WHILE, place, base)
             : NO_PHRASE;
}

Phrase read_var(Parser *parser) {
  Form form = {FORM_VAR, .place = take_keyword(parser)};
  size_t base = parser->parts.count;
  return read_fields(parser) && expect_token(parser, TOKEN_ASSIGN) &&
                 push_part(parser, read_sum(parser), ROLE_NUMBER) && expect_token(parser, TOKEN_IN) &&
                 push_part(parser, read_phrase(parser), ROLE_PROGRAM)
             ? finish_form(parser, form, base)
             : NO_PHRASE;
}

Phrase read_cost(Parser *parser) {
  Form form = {FORM_COST, .place = take_keyword(parser)};
  size_t base = parser->parts.count;
  return push_part(parser, read_sum(parser), ROLE_NUMBER) ? finish_form(parser, form, base) : NO_PHRASE;
}

static bool push_choose_arm(Parser *parser) {
  return push_part(parser, read_enclosed(parser), ROLE_PROGRAM) &&
         push_part(parser,
                   accept_token(parser, TOKEN_AT) ? read_sum(parser) : (Phrase){.kind = PHRASE_ABSENT},
                   ROLE_NUMBER);
}

static bool push_pick_arm(Parser *parser) {
  return push_guard(parser) && expect_token(parser, TOKEN_ARROW) && push_choose_arm(parser);
}

static bool push_braced_arms(Parser *parser, PartReader *read_arm) {
  if (!expect_token(parser, TOKEN_OPEN_BRACE))
    return false;
  do {
    if (!push_arms(parser, read_arm))
      return false;
  } while (accept_token(parser, TOKEN_COMMA));
  return expect_token(parser, TOKEN_CLOSE_BRACE);
}

Phrase read_choose(Parser *parser) {
  Form form = {FORM_CHOOSE, .place = take_keyword(parser)};
  size_t base = parser->parts.count;
  return push_braced_arms(parser, push_choose_arm) ? finish_form(parser, form, base) : NO_PHRASE;
}

Phrase read_pick(Parser *parser) {
  Form form = {FORM_PICK, .place = take_keyword(parser)};
  size_t base = parser->parts.count;
  return push_braced_arms(parser, push_pick_arm) &&
                 (accept_token(parser, TOKEN_ELSE) ? push_unit : push_drop)(parser)
             ? finish_form(parser, form, base)
             : NO_PHRASE;
}
