#include "common/netkat/lang/program.h"

#include "common/netkat/lang/facts.h"

#include <assert.h>
#include <string.h>

Programs *programs_new(void) {
  Programs *programs = allocate_zeroed(1, sizeof *programs);
  programs->fields = fields_new();
  programs->rationals = rationals_new();
  programs->expressions = expressions_new(programs->fields, programs->rationals);
  programs->stand_in = NO_EXPRESSION;
  program_make(programs, PROGRAM_DROP, 0, 0, NULL, NULL, 0);
  program_make(programs, PROGRAM_SKIP, 0, 0, NULL, NULL, 0);
  return programs;
}

void programs_free(Programs *programs) {
  if (!programs)
    return;
  fields_free(programs->fields);
  rationals_free(programs->rationals);
  expressions_release(&programs->expressions);
  RELEASE(programs->formulas);
  interner_release(&programs->nodes);
  RELEASE(programs->facts);
  interner_release(&programs->paths);
  RELEASE(programs->places);
  RELEASE(programs->scratch);
  free(programs);
}

void programs_expect(Programs *programs, size_t count) {
  RESERVE(programs->nodes.entries, programs->nodes.entries.count + count);
  RESERVE(programs->facts, programs->facts.count + count);
}

void programs_note_place(Programs *programs, Program program, const char *path, size_t line, size_t column) {
  while (programs->places.count <= program)
    PUSH(programs->places, {0});
  if (!programs->places.items[program].line)
    programs->places.items[program] =
        (Place){intern(&programs->paths, path, strlen(path)), (uint32_t)line, (uint32_t)column};
}

void programs_share_place(Programs *programs, Program original, Program derived) {
  Place place = program_place(programs, original);
  if (place.line && program_node(programs, derived)->kind > PROGRAM_ASSIGN)
    programs_note_place(programs, derived, interned_bytes(&programs->paths, place.path), place.line,
                        place.column);
}

char *place_text(const Programs *programs, Program program) {
  Place place = program_place(programs, program);
  return place.line ? format_string("%s:%u:%u: ", (const char *)interned_bytes(&programs->paths, place.path),
                                    place.line, place.column)
                    : copy_string("");
}

Program program_make(Programs *programs, ProgramKind kind, Field field, Value value, const Program *parts,
                     const Rational *weights, size_t count) {
  assert(field < MOST_FIELDS &&
         (kind == PROGRAM_CHOICE || (kind == PROGRAM_PICK && value)) == (weights != NULL));
  size_t size = sizeof(ProgramNode) + (weights ? 2 : 1) * count * sizeof(Program);
  ProgramNode *node = (ProgramNode *)RESERVE(programs->scratch, size / sizeof(uint64_t) + 1);
  *node = (ProgramNode){value, (uint16_t)kind, (uint16_t)field, (uint32_t)count};
  Program newest = DROP;
  for (size_t i = 0; i < count; i++) {
    node->parts[i] = parts[i];
    newest = parts[i] > newest ? parts[i] : newest;
  }
  if (weights)
    memcpy(node->parts + count, weights, count * sizeof *weights);
  uint64_t anchor = count ? 3 * (uint64_t)newest : 3 * value + 1 + (kind == PROGRAM_ASSIGN);
  Program program = intern_anchored(&programs->nodes, anchor, node, size);
  if (program == programs->facts.count)
    PUSH(programs->facts, gather_facts(programs, node));
  return program;
}

Program program_rebuild(Programs *programs, const ProgramNode *model, const Program *parts) {
  const Rational *weights = has_weights(model) ? choice_weights(model) : NULL;
  return program_make(programs, model->kind, model->field, model->value, parts, weights, model->count);
}

static Program from_parts(Programs *programs, ProgramKind kind, const Program *parts, size_t count) {
  return program_make(programs, kind, 0, 0, parts, NULL, count);
}

Program program_test(Programs *programs, Field field, Value value) {
  return program_make(programs, PROGRAM_TEST, field, value, NULL, NULL, 0);
}

Program program_assign(Programs *programs, Field field, Value value) {
  return program_make(programs, PROGRAM_ASSIGN, field, value, NULL, NULL, 0);
}

Program program_cost(Programs *programs, Rational amount) {
  return program_make(programs, PROGRAM_COST, 0, amount, NULL, NULL, 0);
}

Program program_comparison(Programs *programs, Expression truth) {
  if (is_number(&programs->expressions, truth))
    return truth == EXPRESSION_ONE ? SKIP : DROP;
  return program_make(programs, PROGRAM_COMPARISON, 0, truth, NULL, NULL, 0);
}

Program program_computation(Programs *programs, Field field, Expression value) {
  if (!is_number(&programs->expressions, value))
    return program_make(programs, PROGRAM_COMPUTATION, field, value, NULL, NULL, 0);
  int64_t integer;
  bool fits = number_as_integer(&programs->expressions, value, &integer) && integer >= 0 &&
              field_can_hold(programs->fields, field, (Value)integer);
  return fits ? program_assign(programs, field, (Value)integer) : DROP;
}

Program program_not(Programs *programs, Program predicate) {
  return from_parts(programs, PROGRAM_NOT, &predicate, 1);
}

Program program_while(Programs *programs, Program guard, Program body) {
  return from_parts(programs, PROGRAM_WHILE, (Program[]){guard, body}, 2);
}

Program program_do_while(Programs *programs, Program body, Program guard) {
  return from_parts(programs, PROGRAM_DO_WHILE, (Program[]){guard, body}, 2);
}

Program program_var(Programs *programs, Field field, Value value, Program body) {
  return program_make(programs, PROGRAM_VAR, field, value, &body, NULL, 1);
}

Program program_if(Programs *programs, Program guard, Program then, Program otherwise) {
  return program_case(programs, (Program[]){guard, then, otherwise}, 3);
}

Program program_then(Programs *programs, Program first, Program second) {
  return program_sequence(programs, (Program[]){first, second}, 2);
}

Program program_choice(Programs *programs, const Program *arms, const Rational *weights, size_t count) {
  return program_make(programs, PROGRAM_CHOICE, 0, 0, arms, weights, count);
}

Program program_flip(Programs *programs, Program first, Rational chance, Program second) {
  Rational weights[] = {chance, rational_complement(programs->rationals, chance)};
  return program_choice(programs, (Program[]){first, second}, weights, 2);
}

static Program from_list(Programs *programs, ProgramKind kind, const Program *parts, size_t count) {
  return count == 1 ? parts[0] : from_parts(programs, kind, parts, count);
}

Program program_or(Programs *programs, const Program *parts, size_t count) {
  return count ? from_list(programs, PROGRAM_OR, parts, count) : DROP;
}

Program program_sequence(Programs *programs, const Program *parts, size_t count) {
  return count ? from_list(programs, PROGRAM_SEQUENCE, parts, count) : SKIP;
}

Program program_case(Programs *programs, const Program *parts, size_t count) {
  assert(count % 2 == 1);
  return from_list(programs, PROGRAM_CASE, parts, count);
}

Program program_pick(Programs *programs, const Program *parts, size_t count) {
  assert(count % 2 == 1);
  return from_list(programs, PROGRAM_PICK, parts, count);
}

Program program_weighted_pick(Programs *programs, const Program *parts, const Rational *weights,
                              size_t count) {
  Rational *by_part = allocate_zeroed(count, sizeof *by_part);
  bool are_equal = true;
  for (size_t arm = 0; arm < count / 2; arm++) {
    by_part[2 * arm] = weights[arm];
    are_equal &= weights[arm] == weights[0];
  }
  Program pick = are_equal ? program_pick(programs, parts, count)
                           : program_make(programs, PROGRAM_PICK, 0, 1, parts, by_part, count);
  free(by_part);
  return pick;
}
