// Keeps open phrases as forms, and builds them for each call and for each turn of a `for`.
#include "common/netkat/lang/forms.h"

#include <sys/param.h>

// A form may nest without adding to the depth of its program.
enum { DEEPEST_EXPANSION = 2 * DEEPEST_PROGRAM };

static bool expand(Parser *parser, Phrase phrase);

bool spend_parts(Parser *parser, const char *place, double count) {
  size_t *spent = &parser->module->expanded_parts;
  if (count <= (double)(MOST_EXPANDED_PARTS - *spent)) {
    *spent += (size_t)count;
    return true;
  }
  return syntax_error(parser, place,
                      "expanding this takes at least %.0f parts, which is over the limit of %d",
                      count + (double)*spent, MOST_EXPANDED_PARTS);
}

static Phrase build_compound(Parser *parser, const Form *form) {
  Programs *programs = programs_of(parser);
  Program *parts = RESERVE(parser->programs, form->count);
  for (size_t i = 0; i < form->count; i++)
    parts[i] = form->parts[i].handle;
  Program program;
  switch (form->detail) {
  case PROGRAM_NOT: program = program_not(programs, parts[0]); break;
  case PROGRAM_OR: program = program_or(programs, parts, form->count); break;
  case PROGRAM_SEQUENCE: program = program_sequence(programs, parts, form->count); break;
  case PROGRAM_CASE: program = program_case(programs, parts, form->count); break;
  case PROGRAM_WHILE: program = program_while(programs, parts[0], parts[1]); break;
  default: program = program_do_while(programs, parts[0], parts[1]);
  }
  return program_phrase(program, form->place.text);
}

// Equal for equal calls.
static uint32_t call_number(Parser *parser, const Form *call) {
  Handles *key = &parser->programs;
  key->count = 0;
  PUSH(*key, call->detail);
  for (const Phrase *argument = call->parts; argument < call->parts + call->count; argument++) {
    bool is_integer = argument->kind == PHRASE_INTEGER;
    PUSH(*key, argument->kind);
    PUSH(*key, is_integer ? (uint32_t)argument->integer : argument->handle);
    PUSH(*key, is_integer ? (uint32_t)((uint64_t)argument->integer >> 32) : argument->name);
  }
  return intern(&parser->module->calls, key->items, key->count * sizeof *key->items);
}

// The call stays pending unless it is built.
static Program build_innermost_call(Parser *parser) {
  Form call = LAST(parser->pending_calls);
  call.parts = parser->pending_arguments.items + parser->pending_arguments.count - call.count;
  Program *known = interned_note(&parser->module->calls, call_number(parser, &call));
  if (*known == NO_PROGRAM) {
    size_t outer_slot = parser->first_slot, base = parser->parts.count;
    Expansion expansion = {parser->expansion, &call, 0};
    parser->first_slot = parser->slots.count;
    parser->expansion = &expansion;
    APPEND_ITEMS(parser->slots, call.parts, call.count);
    if (expand(parser, parser->module->definitions.items[call.detail].body))
      *known = LAST(parser->parts).handle;
    parser->parts.count = base;
    parser->slots.count = parser->first_slot;
    parser->first_slot = outer_slot;
    parser->expansion = expansion.outer;
  }
  if (*known != NO_PROGRAM) {
    parser->pending_calls.count--;
    parser->pending_arguments.count -= call.count;
  }
  return *known;
}

// A chain of definitions may be longer than the stack is deep. The expansion then unwinds, and the outermost
// call resumes those that were left pending, innermost first.
static Phrase build_call(Parser *parser, const Form *call) {
  PUSH(parser->pending_calls, *call);
  APPEND_ITEMS(parser->pending_arguments, call->parts, call->count);
  if (parser->pending_calls.count > 1)
    return program_phrase(build_innermost_call(parser), call->place.text);
  Program program;
  do {
    parser->resumed_call = parser->pending_calls.count;
    program = build_innermost_call(parser);
  } while (parser->pending_calls.count && !parser->error->status);
  parser->pending_calls.count = parser->pending_arguments.count = 0;
  return program_phrase(parser->error->status ? NO_PROGRAM : program, call->place.text);
}

// The place is noted so that a compiler that runs out of room can say where. Tests and plain assignments are
// never the cause.
static Phrase within_limits(Parser *parser, SourcePlace place, Phrase phrase) {
  if (phrase.kind != PHRASE_PROGRAM)
    return phrase;
  Programs *programs = programs_of(parser);
  ProgramFacts facts = program_facts(programs, phrase.handle);
  if (facts.depth > DEEPEST_PROGRAM)
    return failure(syntax_error(parser, place.text,
                                "with its names expanded, this nests deeper than the limit of %d",
                                DEEPEST_PROGRAM));
  if (facts.size > LARGEST_PROGRAM)
    return failure(syntax_error(parser, place.text,
                                "with its names expanded, this is larger than the limit of %u parts",
                                LARGEST_PROGRAM));
  if (facts.has_expression || (!facts.is_predicate && facts.size > 1))
    programs_note_place(programs, phrase.handle, source_of(parser, place.text).path, place.position.line,
                        place.position.column);
  return phrase;
}

static Phrase build_any(Parser *parser, const Form *form) {
  switch (form->kind) {
  case FORM_CALL: return build_call(parser, form);
  case FORM_INDEX: return build_index(parser, form);
  case FORM_ARITHMETIC: return build_arithmetic(parser, form);
  case FORM_COMPARISON: return build_comparison(parser, form);
  case FORM_ASSIGNMENT: return build_assignment(parser, form);
  case FORM_COST: return build_cost(parser, form);
  case FORM_VAR: return build_var(parser, form);
  case FORM_COMPOUND: return build_compound(parser, form);
  default: return build_draw(parser, form);
  }
}

// The parts are on the stack, from `base` on. Only a call pushes more, and it has read them by then.
static Phrase build(Parser *parser, Form *form, size_t base) {
  form->parts = RESERVE(parser->parts, 1) + base;
  form->count = parser->parts.count - base;
  parser->parts.count = base;
  return within_limits(parser, form->place, build_any(parser, form));
}

static bool repeat(Parser *parser, const Form *form, int64_t from, int64_t to) {
  Expansion expansion = {parser->expansion, form, from};
  size_t slot = parser->first_slot + form->detail, outer_count = parser->slots.count;
  RESERVE(parser->slots, slot + 1);
  parser->slots.count = slot + 1;
  parser->expansion = &expansion;
  bool done = true;
  for (bool is_last = from > to; done && !is_last; expansion.value += !is_last) {
    is_last = expansion.value == to;
    parser->slots.items[slot] = integer_phrase(expansion.value, NULL);
    for (size_t i = 2; done && i < form->count; i++)
      done = expand(parser, form->parts[i]);
  }
  parser->expansion = expansion.outer;
  parser->slots.count = outer_count;
  return done;
}

static bool list_indexed_fields(Parser *parser, const Form *form, Phrase stem, int64_t from, int64_t to) {
  bool done = true;
  for (int64_t left = to - from; done && left >= 0; left--) {
    Phrase parts[] = {stem, integer_phrase(to - left, form->parts[1].start)};
    done = push_part(parser, build_index(parser, &(Form){.place = form->place, .parts = parts}), ROLE_FIELD);
  }
  return done;
}

static bool expand_list(Parser *parser, const Form *form) {
  bool has_stem = form->kind == FORM_INDEX_RANGE;
  for (size_t i = 0; i < 2U + has_stem; i++)
    if (!expand(parser, form->parts[i]))
      return false;
  int64_t to = POP(parser->parts).integer, from = POP(parser->parts).integer;
  long double turns = (long double)to - (long double)from + 1;
  if (!spend_parts(parser, form->place.text, (double)MAX(turns, 0)))
    return false;
  if (!has_stem)
    return repeat(parser, form, from, to);
  Phrase stem = POP(parser->parts);
  return from > to || list_indexed_fields(parser, form, stem, from, to);
}

static Phrase value_of_variable(const Parser *parser, Phrase variable) {
  Phrase value = parser->slots.items[parser->first_slot + variable.form->detail];
  if (value.kind == PHRASE_PROGRAM)
    value.name = variable.form->name;
  // A name that turns out to be misspelt is best shown where it was written.
  if (value.kind != PHRASE_NAME)
    value.start = variable.start;
  return value;
}

static bool expand_parts(Parser *parser, Phrase phrase) {
  Form form = *phrase.form;
  size_t base = parser->parts.count;
  if (!spend_parts(parser, form.place.text, (double)form.count))
    return false;
  for (size_t i = 0; i < form.count; i++)
    if (!expand(parser, form.parts[i]))
      return false;
  return push_part(parser, build(parser, &form, base), phrase.role);
}

// Pushes all that the phrase stands for.
static bool expand(Parser *parser, Phrase phrase) {
  if (phrase.kind != PHRASE_OPEN)
    return push_part(parser, phrase, ROLE_ANY);
  if (phrase.form->kind == FORM_VARIABLE)
    return push_part(parser, value_of_variable(parser, phrase), phrase.role);
  if (parser->depth == DEEPEST_EXPANSION) // no error if a later call can be resumed with more room
    return parser->pending_calls.count <= parser->resumed_call &&
           syntax_error(parser, phrase.start,
                        "with its names expanded, this nests deeper than the limit of %d", DEEPEST_PROGRAM);
  parser->depth++;
  bool done =
      phrase.form->kind <= FORM_INDEX_RANGE ? expand_list(parser, phrase.form) : expand_parts(parser, phrase);
  parser->depth--;
  return done;
}

static uint32_t lowest_slot(const Parser *parser, size_t base) {
  uint32_t lowest = NO_HANDLE;
  for (size_t i = base; i < parser->parts.count; i++)
    if (parser->parts.items[i].kind == PHRASE_OPEN)
      lowest = MIN(lowest, parser->parts.items[i].form->lowest_slot);
  return lowest;
}

static Phrase keep_form(Parser *parser, Form form, size_t base) {
  Arena *arena = &parser->module->forms;
  form.count = parser->parts.count - base;
  form.parts = arena_copy(arena, RESERVE(parser->parts, 1) + base, form.count * sizeof(Phrase));
  parser->parts.count = base;
  return (Phrase){PHRASE_OPEN, .form = arena_copy(arena, &form, sizeof form), .start = form.place.text};
}

Phrase finish_form(Parser *parser, Form form, size_t base) {
  form.lowest_slot = lowest_slot(parser, base);
  return form.lowest_slot == NO_HANDLE ? build(parser, &form, base) : keep_form(parser, form, base);
}

bool finish_list_form(Parser *parser, Form form, size_t base) {
  form.lowest_slot = lowest_slot(parser, base);
  Phrase list = keep_form(parser, form, base);
  return form.lowest_slot < parser->slot_count ? push_part(parser, list, ROLE_ANY) : expand(parser, list);
}

Phrase variable_phrase(Parser *parser, uint32_t name, const char *start) {
  uint32_t slot = use_of(parser, name)->slot;
  return keep_form(parser, (Form){FORM_VARIABLE, slot, name, slot, .place.text = start}, parser->parts.count);
}
