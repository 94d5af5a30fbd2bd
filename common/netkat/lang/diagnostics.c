// Errors in source, and the messages that guess what was meant.
#include "common/base/numeral.h"
#include "common/base/suggestion.h"
#include "common/netkat/lang/grammar.h"

#include <inttypes.h>
#include <string.h>

Source source_of(const Parser *parser, const char *place) {
  const Module *module = parser->module;
  for (size_t i = module->sources.count; i--;) {
    const SourceExtent *extent = &module->sources.items[i];
    if ((uintptr_t)place - (uintptr_t)extent->source.text <= (uintptr_t)(extent->end - extent->source.text))
      return extent->source;
  }
  return parser->source;
}

// ", where i = 3, in 'hop' as used at net.pnk:7:12"
static void describe_expansion(const Parser *parser, FILE *out) {
  enum { MOST_DESCRIBED = 8 };
  const Expansion *expansion = parser->expansion;
  bool follows_value = false;
  for (int left = MOST_DESCRIBED; expansion && left; expansion = expansion->outer, left--) {
    const Form *form = expansion->form;
    if (form->kind == FORM_CALL)
      fprintf(out, ", in '%s' as used at %s:%u:%u",
              name_text(parser, parser->module->definitions.items[form->detail].name),
              source_of(parser, form->place.text).path, form->place.position.line,
              form->place.position.column);
    else
      fprintf(out, "%s %s = %" PRId64, follows_value ? " and" : ", where", name_text(parser, form->name),
              expansion->value);
    follows_value = form->kind != FORM_CALL;
  }
  fputs(expansion ? ", ..." : "", out);
}

bool syntax_error(Parser *parser, const char *place, const char *format, ...) {
  if (parser->error->status)
    return false;
  va_list arguments;
  va_start(arguments, format);
  char *message = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&message, &size);
  vfprintf(out, format, arguments);
  va_end(arguments);
  describe_expansion(parser, out);
  close_memory_stream(out);
  bad_input(parser->error, "%s", message);
  free(message);
  return locate_error(parser->error, source_of(parser, place), place);
}

bool refuse_union(Parser *parser, const char *place) {
  return syntax_error(parser, place,
                      "the union of programs is outside the guarded fragment; use 'if', 'case' or "
                      "'+[probability]', and 'or' or 'and' for predicates");
}

bool refuse_star(Parser *parser, const char *place) {
  return syntax_error(parser, place, "iteration with '*' is outside the guarded fragment; use 'while'");
}

static bool is_declared(const Parser *parser, const char *name) {
  Field field = field_find(programs_of(parser)->fields, name);
  return field != NO_FIELD && has_range(programs_of(parser)->fields, field);
}

// The caller frees it.
static char *hint_for(const Parser *parser, const char *wanted, bool wants_number) {
  const Module *module = parser->module;
  Suggestion suggestion = {.wanted = wanted};
  for (uint32_t name = 0; name < module->uses.count; name++) {
    const NameUse *use = use_of(parser, name);
    bool fits = use->definition != NO_HANDLE &&
                module->definitions.items[use->definition].is_constant == wants_number;
    if (fits || use->slot != NO_HANDLE || (wants_number && is_declared(parser, name_text(parser, name))))
      suggestion_offer(&suggestion, name_text(parser, name));
  }
  return suggestion_hint(&suggestion);
}

bool refuse_undefined_name(Parser *parser, Phrase name) {
  const char *text = name_text(parser, name.name);
  const NameUse *use = use_of(parser, name.name);
  if (strcmp(text, "dup") == 0)
    return syntax_error(parser, name.start,
                        "'dup' is outside the guarded fragment, whose packets have no history");
  uint32_t wanted =
      use->definition == NO_HANDLE ? 0 : parser->module->definitions.items[use->definition].parameter_count;
  if (wanted)
    return syntax_error(parser, name.start, "'%s' takes %u argument%s, not 0", text, wanted,
                        wanted == 1 ? "" : "s");
  if (name.name == parser->defining)
    return syntax_error(parser, name.start, "'%s' refers to itself; there is no recursion, so use 'while'",
                        text);
  if (is_declared(parser, text))
    return syntax_error(parser, name.start, "'%s' is a field, and no program; test it, as in %s=1, or set it",
                        text, text);
  char *hint = hint_for(parser, text, false);
  syntax_error(parser, name.start, "'%s' is not defined%s", text, hint);
  free(hint);
  return false;
}

bool refuse_rangeless_field(Parser *parser, Phrase name) {
  const char *text = name_text(parser, name.name);
  char *hint = use_of(parser, name.name)->is_used_as_field ? copy_string("") : hint_for(parser, text, true);
  syntax_error(parser, name.start,
               "an expression can read '%s' only if it has a range: add a line such as `field %s : 0..255` "
               "above, or for a constant, `const %s = 1`%s",
               text, text, text, hint);
  free(hint);
  return false;
}

bool refuse_symbol(Parser *parser, const char *place) {
  return syntax_error(
      parser, place,
      "--symbolic-in leaves '%s' open, so it may stand only in probabilities, weights and costs, "
      "with +, -, * and /, and as the base of ^",
      parser->module->symbol);
}

bool refuse_number(Parser *parser, const char *place, Expression number, const char *reason) {
  enum { LONGEST_FRACTION = 40, DIGITS = 9 };
  __mpq_struct value = number_value(expressions_of(parser), number);
  size_t digits = strspn(place, "0123456789.");
  bool is_literal = digits && strchr("],}", place[digits + strspn(place + digits, " ")]);
  char *text = is_literal ? format_string("%.*s", (int)digits, place) : format_fraction(&value);
  if (strlen(text) > LONGEST_FRACTION) {
    free(text);
    text = format_decimal(&value, DIGITS);
  }
  syntax_error(parser, place, "'%s' %s", text, reason);
  free(text);
  return false;
}
