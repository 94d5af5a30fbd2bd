// Each construct follows its definition, one packet at a time. A loop is a linear system.
#include "tests/support/interpreter.h"

#include "tests/support/arithmetic.h"

static size_t packet_size(const Interpreter *interpreter) {
  return fields_count(interpreter->programs->fields) * sizeof(Value);
}

// Frees the values.
static Packet packet_from(Interpreter *interpreter, Value *values) {
  Packet packet = intern(&interpreter->packets, values, packet_size(interpreter));
  free(values);
  return packet;
}

Packet blank_packet(Interpreter *interpreter) {
  return packet_from(interpreter, allocate_zeroed(1, packet_size(interpreter)));
}

Value packet_value(const Interpreter *interpreter, Packet packet, Field field) {
  return ((const Value *)interned_bytes(&interpreter->packets, packet))[field];
}

Packet packet_with(Interpreter *interpreter, Packet packet, Field field, Value value) {
  Value *values = copy_array(interned_bytes(&interpreter->packets, packet), 1, packet_size(interpreter));
  values[field] = value;
  return packet_from(interpreter, values);
}

Packet packet_keeping(Interpreter *interpreter, Packet packet, FieldSet kept) {
  const Fields *fields = interpreter->programs->fields;
  Value *values = allocate(1, packet_size(interpreter));
  for (Field field = 0; field < fields_count(fields); field++)
    values[field] = set_has(fields, kept, field) ? packet_value(interpreter, packet, field) : 0;
  return packet_from(interpreter, values);
}

static int compare_shares(const void *a, const void *b) {
  return ORDER(((const Share *)a)->packet, ((const Share *)b)->packet);
}

Distribution distribution_from(Interpreter *interpreter, Pile *pile) {
  Share *shares = RESERVE(*pile, 1);
  qsort(shares, pile->count, sizeof *shares, compare_shares);
  size_t count = 0;
  FOR_EACH (share, *pile) {
    if (count && shares[count - 1].packet == share->packet)
      shares[count - 1].weight =
          rational_add(interpreter->programs->rationals, shares[count - 1].weight, share->weight);
    else if (share->weight != RATIONAL_ZERO)
      shares[count++] = *share;
  }
  Distribution distribution = intern(&interpreter->distributions, shares, count * sizeof *shares);
  RELEASE(*pile);
  return distribution;
}

Shares shares_of(const Interpreter *interpreter, Distribution distribution) {
  return (Shares){interned_bytes(&interpreter->distributions, distribution),
                  interned_size(&interpreter->distributions, distribution) / sizeof(Share)};
}

Rational weight_of(const Interpreter *interpreter, Distribution distribution, Packet packet) {
  Shares shares = shares_of(interpreter, distribution);
  const Share *found =
      bsearch(&(Share){.packet = packet}, shares.items, shares.count, sizeof *found, compare_shares);
  return found ? found->weight : RATIONAL_ZERO;
}

Distribution distribution_keeping(Interpreter *interpreter, Distribution distribution, FieldSet kept) {
  Pile pile = {0};
  Shares shares = shares_of(interpreter, distribution);
  FOR_EACH (share, shares)
    PUSH(pile, {packet_keeping(interpreter, share->packet, kept), share->weight});
  return distribution_from(interpreter, &pile);
}

static void add_scaled(Interpreter *interpreter, Pile *pile, Rational factor, Distribution distribution) {
  Shares shares = shares_of(interpreter, distribution);
  FOR_EACH (share, shares)
    PUSH(*pile, {share->packet, rational_multiply(interpreter->programs->rationals, factor, share->weight)});
}

static Distribution certainly(Interpreter *interpreter, Packet packet) {
  return intern(&interpreter->distributions, &(Share){packet, RATIONAL_ONE}, sizeof(Share));
}

static bool holds(Interpreter *interpreter, Program predicate, Packet packet) {
  return shares_of(interpreter, interpret(interpreter, predicate, packet)).count;
}

// An unknown is the final result of the runs that stand before the guard with some distribution. It is
// `settled`, plus the weighted sum of the other unknowns.
typedef struct {
  Distribution before_guard, settled;
  Distribution terms; // over the indices of unknowns, in place of packets
} Unknown;

typedef VECTOR(Unknown) Unknowns;

static uint32_t unknown_for(Unknowns *unknowns, Distribution before_guard) {
  uint32_t index = 0;
  while (index < unknowns->count && unknowns->items[index].before_guard != before_guard)
    index++;
  if (index == unknowns->count)
    PUSH(*unknowns, {.before_guard = before_guard});
  return index;
}

static void set_up_equation(Interpreter *interpreter, Program loop, Unknowns *unknowns, size_t index) {
  const Program *parts = program_node(interpreter->programs, loop)->parts;
  Shares shares = shares_of(interpreter, unknowns->items[index].before_guard);
  Pile settled = {0};
  Pile terms = {0};
  FOR_EACH (share, shares) {
    if (!holds(interpreter, parts[0], share->packet)) {
      PUSH(settled, *share);
      continue;
    }
    Distribution next = interpret(interpreter, parts[1], share->packet);
    Distribution known = memo_find(&interpreter->loop_results, (MemoKey){loop, next, 0});
    if (known == NO_HANDLE)
      PUSH(terms, {unknown_for(unknowns, next), share->weight});
    else
      add_scaled(interpreter, &settled, share->weight, known);
  }
  unknowns->items[index].settled = distribution_from(interpreter, &settled);
  unknowns->items[index].terms = distribution_from(interpreter, &terms);
}

// `sum` plus `factor` times `added`, without the share of `removed`.
static Distribution combine(Interpreter *interpreter, Distribution sum, Rational factor, Distribution added,
                            Packet removed) {
  Pile pile = {0};
  add_scaled(interpreter, &pile, RATIONAL_ONE, sum);
  add_scaled(interpreter, &pile, factor, added);
  FOR_EACH (share, pile)
    share->weight = share->packet == removed ? RATIONAL_ZERO : share->weight;
  return distribution_from(interpreter, &pile);
}

static void substitute(Interpreter *interpreter, Unknown *target, Rational factor, Unknown source,
                       uint32_t pivot) {
  target->settled = combine(interpreter, target->settled, factor, source.settled, NO_HANDLE);
  target->terms = combine(interpreter, target->terms, factor, source.terms, pivot);
}

// Gauss-Jordan elimination. An unknown that is sure to return to itself has nothing settled, and stays so.
static void eliminate(Interpreter *interpreter, Unknowns *unknowns, uint32_t pivot) {
  Rationals *rationals = interpreter->programs->rationals;
  Unknown *own = &unknowns->items[pivot];
  Rational staying = weight_of(interpreter, own->terms, pivot);
  Rational returns = staying == RATIONAL_ONE
                         ? RATIONAL_ZERO
                         : rational_divide(rationals, staying, rational_complement(rationals, staying));
  substitute(interpreter, own, returns, *own, pivot);
  FOR_EACH (other, *unknowns) {
    Rational factor = weight_of(interpreter, other->terms, pivot);
    if (factor != RATIONAL_ZERO)
      substitute(interpreter, other, factor, *own, pivot);
  }
}

static Distribution run_loop(Interpreter *interpreter, Program loop, Distribution before_guard) {
  Unknowns unknowns = {0};
  unknown_for(&unknowns, before_guard);
  for (size_t i = 0; i < unknowns.count; i++)
    set_up_equation(interpreter, loop, &unknowns, i);
  for (size_t i = unknowns.count; i--;)
    eliminate(interpreter, &unknowns, (uint32_t)i);
  FOR_EACH (unknown, unknowns)
    memo_store(&interpreter->loop_results, (MemoKey){loop, unknown->before_guard, 0}, unknown->settled);
  RELEASE(unknowns);
  return memo_find(&interpreter->loop_results, (MemoKey){loop, before_guard, 0});
}

static Distribution run_sequence(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  Distribution so_far = certainly(interpreter, input);
  for (size_t i = 0; i < node->count; i++) {
    Pile pile = {0};
    Shares shares = shares_of(interpreter, so_far);
    FOR_EACH (share, shares)
      add_scaled(interpreter, &pile, share->weight, interpret(interpreter, node->parts[i], share->packet));
    so_far = distribution_from(interpreter, &pile);
  }
  return so_far;
}

// A case considers only the first arm whose guard holds.
static Distribution run_arms(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  Pile pile = {0};
  Rationals *rationals = interpreter->programs->rationals;
  Rational total = RATIONAL_ZERO;
  for (size_t arm = 0; arm < arm_count(node) && (node->kind == PROGRAM_PICK || total == RATIONAL_ZERO); arm++)
    if (holds(interpreter, arm_guard(node, arm), input)) {
      add_scaled(interpreter, &pile, arm_weight(node, arm),
                 interpret(interpreter, arm_body(node, arm), input));
      total = rational_add(rationals, total, arm_weight(node, arm));
    }
  if (total == RATIONAL_ZERO)
    return interpret(interpreter, otherwise_part(node), input);
  FOR_EACH (share, pile)
    share->weight = rational_divide(rationals, share->weight, total);
  return distribution_from(interpreter, &pile);
}

static Distribution run_choice(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  Pile pile = {0};
  for (size_t i = 0; i < node->count; i++)
    add_scaled(interpreter, &pile, choice_weights(node)[i], interpret(interpreter, node->parts[i], input));
  return distribution_from(interpreter, &pile);
}

static Distribution run_var(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  Value saved = packet_value(interpreter, input, node->field);
  Packet inner = packet_with(interpreter, input, node->field, node->value);
  Shares shares = shares_of(interpreter, interpret(interpreter, node->parts[0], inner));
  Pile pile = {0};
  FOR_EACH (share, shares)
    PUSH(pile, {packet_with(interpreter, share->packet, node->field, saved), share->weight});
  return distribution_from(interpreter, &pile);
}

static Distribution filter(Interpreter *interpreter, bool passes, Packet input) {
  return passes ? certainly(interpreter, input) : distribution_from(interpreter, &(Pile){0});
}

static bool any_holds(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  for (size_t i = 0; i < node->count; i++)
    if (holds(interpreter, node->parts[i], input))
      return true;
  return false;
}

static Distribution run_expression(Interpreter *interpreter, const ProgramNode *node, Packet input) {
  mpq_t value;
  evaluate_plainly(&interpreter->programs->expressions, (Expression)node->value,
                   interned_bytes(&interpreter->packets, input), value);
  bool is_natural = mpz_cmp_ui(mpq_denref(value), 1) == 0 && mpz_fits_ulong_p(mpq_numref(value));
  Value natural = mpz_get_ui(mpq_numref(value));
  mpq_clear(value);
  if (node->kind == PROGRAM_COMPARISON)
    return filter(interpreter, natural, input);
  FieldRange range = field_range(interpreter->programs->fields, node->field);
  return filter(interpreter, is_natural && range.lowest <= natural && natural <= range.highest,
                packet_with(interpreter, input, node->field, natural));
}

static Distribution run(Interpreter *interpreter, Program program, Packet input) {
  const ProgramNode *node = program_node(interpreter->programs, program);
  switch (node->kind) {
  case PROGRAM_TEST:
    return filter(interpreter, packet_value(interpreter, input, node->field) == node->value, input);
  case PROGRAM_ASSIGN:
    return certainly(interpreter, packet_with(interpreter, input, node->field, node->value));
  case PROGRAM_NOT: return filter(interpreter, !any_holds(interpreter, node, input), input);
  case PROGRAM_OR: return filter(interpreter, any_holds(interpreter, node, input), input);
  case PROGRAM_SEQUENCE: return run_sequence(interpreter, node, input);
  case PROGRAM_CASE:
  case PROGRAM_PICK: return run_arms(interpreter, node, input);
  case PROGRAM_CHOICE: return run_choice(interpreter, node, input);
  case PROGRAM_WHILE: return run_loop(interpreter, program, certainly(interpreter, input));
  case PROGRAM_DO_WHILE: return run_loop(interpreter, program, interpret(interpreter, node->parts[1], input));
  case PROGRAM_VAR: return run_var(interpreter, node, input);
  case PROGRAM_COMPARISON:
  case PROGRAM_COMPUTATION: return run_expression(interpreter, node, input);
  default: return filter(interpreter, program != DROP, input); // a cost changes no packet
  }
}

Distribution interpret(Interpreter *interpreter, Program program, Packet input) {
  MemoKey key = {program, input, 0};
  Distribution known = memo_find(&interpreter->results, key);
  return known != NO_HANDLE ? known
                            : memo_store(&interpreter->results, key, run(interpreter, program, input));
}

void interpreter_release(Interpreter *interpreter) {
  interner_release(&interpreter->packets);
  interner_release(&interpreter->distributions);
  memo_release(&interpreter->results);
  memo_release(&interpreter->loop_results);
}
