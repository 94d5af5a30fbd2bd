// Builds the statements that draw: `+[r]`, `choose` and `pick`. Where weights read fields, the statement
// becomes a case with an arm for each of their values.
#include "common/base/numeral.h"
#include "common/netkat/lang/forms.h"

#include <assert.h>
#include <string.h>

// With a symbol among its weights, a pick is a choice for each set of guards that may hold.
enum { MOST_GUARDS_WITH_A_SYMBOL = 12 };

typedef struct {
  Program guard, body;
  Expression weight;
  bool may_be_zero; // in a pick, since it reads a field
  const char *place;
} WeightedArm;

typedef VECTOR(WeightedArm) WeightedArms;

typedef struct {
  Parser *parser;
  const Form *form;
  Programs *programs;
  Expressions *table;
  Program otherwise; // of a pick
} Builder;

Expression at_stand_in(Parser *parser, Expression expression, const char *place) {
  Programs *programs = programs_of(parser);
  Expressions *table = &programs->expressions;
  if (!expression_node(table, expression)->has_symbol)
    return expression;
  expression = expression_replace(table, expression, expression_of_symbol(table), programs->stand_in);
  if (expression == NO_EXPRESSION)
    syntax_error(parser, place, "this divides by zero");
  return expression;
}

// NO_RATIONAL on error.
static Rational rational_of(const Builder *builder, const WeightedArm *arm) {
  Expression number = at_stand_in(builder->parser, arm->weight, arm->place);
  if (number == NO_EXPRESSION)
    return NO_RATIONAL;
  const ExpressionNode *node = expression_node(builder->table, number);
  if (node->right)
    return refuse_number(builder->parser, arm->place, number, "is negative"), NO_RATIONAL;
  return node->left;
}

static Rational probability_of(const Builder *builder, const WeightedArm *arm) {
  Rational probability = rational_of(builder, arm);
  if (probability == NO_RATIONAL)
    return probability;
  if (!is_probability(builder->programs->rationals, probability))
    return refuse_number(builder->parser, arm->place,
                         expression_of_rational(builder->table, probability, false),
                         "is not a probability: it is above 1"),
           NO_RATIONAL;
  if (expression_node(builder->table, arm->weight)->has_symbol)
    programs_note_formula(builder->programs, probability, arm->weight);
  return probability;
}

static bool sum_to_one(const Builder *builder, const Handles *weights) {
  Rationals *rationals = builder->programs->rationals;
  RationalSum sum;
  sum_init(&sum);
  FOR_EACH (weight, *weights)
    sum_add(&sum, rational_value(rationals, *weight));
  Rational total = sum_finish(&sum, rationals);
  sum_release(&sum);
  if (total == RATIONAL_ONE)
    return true;
  const char *place = builder->form->place.text;
  if (builder->programs->formulas.count)
    return syntax_error(builder->parser, place,
                        "the weights of 'choose' do not sum to 1 for every value of '%s'",
                        builder->parser->module->symbol);
  char *text = format_fraction(rational_value(rationals, total));
  syntax_error(builder->parser, place, "the weights of 'choose' sum to %.200s, not 1", text);
  free(text);
  return false;
}

static Program choice_of(const Builder *builder, const WeightedArms *arms) {
  Handles bodies = {0}, weights = {0};
  bool is_valid = true;
  FOR_EACH (arm, *arms) {
    PUSH(bodies, arm->body);
    PUSH(weights, probability_of(builder, arm));
    is_valid &= LAST(weights) != NO_RATIONAL;
  }
  Program choice = is_valid && sum_to_one(builder, &weights)
                       ? program_choice(builder->programs, bodies.items, weights.items, bodies.count)
                       : NO_PROGRAM;
  RELEASE(bodies);
  RELEASE(weights);
  return choice;
}

static Program flip_of(const Builder *builder, const WeightedArm *first, Program second) {
  Programs *programs = builder->programs;
  Rational chance = probability_of(builder, first);
  if (chance == NO_RATIONAL)
    return NO_PROGRAM;
  if (expression_node(builder->table, first->weight)->has_symbol)
    programs_note_formula(
        programs, rational_complement(programs->rationals, chance),
        expression_make(builder->table, EXPRESSION_DIFFERENCE, EXPRESSION_ONE, first->weight));
  return program_flip(programs, first->body, chance, second);
}

static Program choice_in_proportion(const Builder *builder, const WeightedArms *holding) {
  Expression total = EXPRESSION_ZERO;
  FOR_EACH (arm, *holding)
    total = expression_make(builder->table, EXPRESSION_SUM, total, arm->weight);
  WeightedArms arms = {0};
  APPEND(arms, *holding);
  FOR_EACH (arm, arms)
    arm->weight = expression_make(builder->table, EXPRESSION_RATIO, arm->weight, total);
  Program choice = arms.count ? choice_of(builder, &arms) : builder->otherwise;
  RELEASE(arms);
  return choice;
}

// Goes through the sets of guards that may hold, from arm `next` on.
static Program pick_as_choices(const Builder *builder, const WeightedArms *arms, size_t next,
                               WeightedArms *holding) {
  if (next == arms->count)
    return choice_in_proportion(builder, holding);
  Program guard = arms->items[next].guard;
  PUSH(*holding, arms->items[next]);
  Program with = pick_as_choices(builder, arms, next + 1, holding);
  holding->count--;
  if (guard == SKIP || with == NO_PROGRAM)
    return with;
  Program without = pick_as_choices(builder, arms, next + 1, holding);
  return without == NO_PROGRAM ? without : program_if(builder->programs, guard, with, without);
}

static Program symbolic_pick_of(const Builder *builder, const WeightedArms *arms) {
  enum { MOST_ARMS = 1000 };
  size_t guards = 0;
  FOR_EACH (arm, *arms)
    guards += arm->guard != SKIP;
  if (guards > MOST_GUARDS_WITH_A_SYMBOL || arms->count > MOST_ARMS)
    return syntax_error(
               builder->parser, builder->form->place.text,
               "a 'pick' whose weights depend on '%s' may have %d arms, %d of them with guards, and this "
               "has %zu and %zu",
               builder->parser->module->symbol, MOST_ARMS, MOST_GUARDS_WITH_A_SYMBOL, arms->count, guards),
           NO_PROGRAM;
  WeightedArms holding = {0};
  Program program = spend_parts(builder->parser, builder->form->place.text, (double)(arms->count << guards))
                        ? pick_as_choices(builder, arms, 0, &holding)
                        : NO_PROGRAM;
  RELEASE(holding);
  return program;
}

static Program pick_of(const Builder *builder, const WeightedArms *arms) {
  WeightedArms kept = {0};
  Handles parts = {0}, weights = {0};
  bool has_symbol = false;
  FOR_EACH (arm, *arms) {
    Rational weight = rational_of(builder, arm);
    if (weight == RATIONAL_ZERO && !arm->may_be_zero)
      syntax_error(builder->parser, arm->place, "a weight of 'pick' must be above 0");
    if (weight == RATIONAL_ZERO)
      continue;
    has_symbol |= expression_node(builder->table, arm->weight)->has_symbol;
    PUSH(kept, *arm);
    PUSH(parts, arm->guard);
    PUSH(parts, arm->body);
    PUSH(weights, weight);
  }
  PUSH(parts, builder->otherwise);
  Program pick = NO_PROGRAM;
  if (!builder->parser->error->status)
    pick = has_symbol ? symbolic_pick_of(builder, &kept)
                      : program_weighted_pick(builder->programs, parts.items, weights.items, parts.count);
  RELEASE(kept);
  RELEASE(parts);
  RELEASE(weights);
  return pick;
}

static Program draw_of(const Builder *builder, const WeightedArms *arms);

static Program case_of_draws(const Builder *builder, const WeightedArms *arms, Field field) {
  Parser *parser = builder->parser;
  const char *name = field_name(builder->programs->fields, field);
  FieldRange range = field_range(builder->programs->fields, field);
  Form variable = {FORM_REPETITION, .name = name_of_text(parser->module, name, strlen(name))};
  Expansion expansion = {parser->expansion, &variable, 0};
  parser->expansion = &expansion;
  WeightedArms fixed = {0};
  APPEND(fixed, *arms);
  Handles parts = {0};
  for (Value value = range.lowest; value <= range.highest && !parser->error->status; value++) {
    Expression number = expression_of_integer(builder->table, expansion.value = (int64_t)value);
    for (size_t i = 0; i < fixed.count; i++)
      fixed.items[i].weight = expression_replace(builder->table, arms->items[i].weight,
                                                 expression_of_field(builder->table, field), number);
    if (value < range.highest)
      PUSH(parts, program_test(builder->programs, field, value));
    PUSH(parts, draw_of(builder, &fixed));
  }
  parser->expansion = expansion.outer;
  Program program =
      parser->error->status ? NO_PROGRAM : program_case(builder->programs, parts.items, parts.count);
  RELEASE(parts);
  RELEASE(fixed);
  return program;
}

static FieldSet fields_of_weights(const Builder *builder, const WeightedArms *arms) {
  FieldSet reads = NO_FIELDS;
  FOR_EACH (arm, *arms)
    reads = set_union(builder->programs->fields, reads, expression_node(builder->table, arm->weight)->reads);
  return reads;
}

static Program draw_of(const Builder *builder, const WeightedArms *arms) {
  FieldSet reads = fields_of_weights(builder, arms);
  if (reads)
    return case_of_draws(builder, arms, set_next(builder->programs->fields, reads, 0));
  if (builder->form->kind == FORM_FLIP) {
    assert(arms->count == 1);
    return flip_of(builder, arms->items, builder->otherwise);
  }
  return builder->form->kind == FORM_CHOOSE ? choice_of(builder, arms) : pick_of(builder, arms);
}

static bool list_arms(const Builder *builder, WeightedArms *arms) {
  const Form *form = builder->form;
  bool is_pick = form->kind == FORM_PICK;
  size_t stride = is_pick ? 3 : 2, count = form->count / stride, given = 0;
  if (!count && !is_pick)
    return syntax_error(builder->parser, form->place.text,
                        "this 'choose' has no arm, since its range is empty");
  for (const Phrase *part = form->parts; part < form->parts + count * stride; part += stride) {
    Phrase weight = part[stride - 1];
    Expression expression = EXPRESSION_ONE;
    if (weight.kind != PHRASE_ABSENT)
      expression = expression_in(builder->parser, weight), given++;
    else if (!is_pick)
      expression = expression_of_rational(builder->table,
                                          rational_fraction(builder->programs->rationals, 1, count), false);
    PUSH(*arms, {is_pick ? part->handle : SKIP, part[stride - 2].handle, expression,
                 expression_node(builder->table, expression)->reads != NO_FIELDS, weight.start});
  }
  return !given || given == count ||
         syntax_error(builder->parser, form->place.text, "either every arm of '%s' has a weight, or none has",
                      is_pick ? "pick" : "choose");
}

Phrase build_draw(Parser *parser, const Form *form) {
  enum { PARTS_FOR_AN_ARM = 4 }; // a fraction costs as much as several parts
  Builder builder = {parser, form, programs_of(parser), expressions_of(parser),
                     form->kind == FORM_CHOOSE ? DROP : form->parts[form->count - 1].handle};
  WeightedArms arms = {0};
  bool is_valid = list_arms(&builder, &arms);
  FieldSet reads = fields_of_weights(&builder, &arms);
  if (is_valid && reads)
    is_valid = spend_parts(parser, form->place.text,
                           count_combinations(builder.programs->fields, reads) * PARTS_FOR_AN_ARM *
                               (double)(arms.count + 1));
  Program program = is_valid ? draw_of(&builder, &arms) : NO_PROGRAM;
  RELEASE(arms);
  return program_phrase(program, form->place.text);
}
