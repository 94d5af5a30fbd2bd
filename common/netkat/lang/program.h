// Programs as a hash-consed DAG: equal programs have equal handles, and a part's handle is below its
// parent's. The constructors do not simplify, and trust that guards are predicates.
#pragma once

#include "common/netkat/lang/expression.h"

typedef uint32_t Program;
enum { DROP, SKIP };
#define NO_PROGRAM NO_HANDLE

typedef enum {
  PROGRAM_DROP,
  PROGRAM_SKIP,
  PROGRAM_TEST,     // field = value
  PROGRAM_ASSIGN,   // field <- value
  PROGRAM_NOT,      // parts: predicate
  PROGRAM_OR,       // parts: two or more predicates
  PROGRAM_SEQUENCE, // parts: two or more programs
  PROGRAM_CASE,     // parts: guard, body, guard, body, ..., otherwise; `if` is a case with one arm
  PROGRAM_PICK,     // parts: as in a case; value: 1 if the arms have weights
  PROGRAM_CHOICE,   // parts: one or more arms; their weights sum to 1, and may be 0
  PROGRAM_WHILE,    // parts: guard, body
  PROGRAM_DO_WHILE, // parts: guard, body
  PROGRAM_VAR,      // field, value; parts: body
  // No diagram has these: see tabulation.h and compile/trip.h.
  PROGRAM_COMPARISON,  // value: an Expression that is 1 or 0
  PROGRAM_COMPUTATION, // field <- the Expression `value`; it drops if that is outside the field's range
  PROGRAM_COST,        // value: a Rational
} ProgramKind;

typedef struct {
  Value value;
  uint16_t kind; // a ProgramKind
  uint16_t field;
  uint32_t count;
  Program parts[]; // in a choice or a weighted pick, `count` weights follow the parts
} ProgramNode;

// What is known of a program without walking it.
typedef struct {
  FieldSet reads;       // may be tested while they still hold their input value
  FieldSet writes;      // may be assigned, `var`s aside
  FieldSet kills;       // are assigned on every run that is not dropped
  uint32_t size;        // nodes with all sharing expanded; stops at UINT32_MAX
  uint32_t widest_case; // the most arms of any case, itself included
  uint16_t depth;       // stops at UINT16_MAX
  bool is_predicate : 1, has_loop : 1, has_pick : 1, is_random : 1, may_drop : 1;
  bool has_expression : 1, has_cost : 1;
  bool mixes_keys : 1; // has a case whose guards often change fields, so that its diagram may be quadratic
} ProgramFacts;

// Code that walks a program recurses, so whatever builds one from outside input enforces these.
enum { DEEPEST_PROGRAM = 20000 };
#define LARGEST_PROGRAM 4000000000U

// Where a program first stands in its source. The line is 0 for one that stands nowhere.
typedef struct {
  uint32_t path; // a handle of `paths`
  uint32_t line, column;
} Place;

// A probability that depends on the open constant.
typedef struct {
  Rational weight;
  Expression formula;
} WeightFormula;

typedef struct {
  Fields *fields;
  Rationals *rationals;
  Expressions expressions;
  Interner nodes;
  VECTOR(ProgramFacts) facts;
  Interner paths;
  VECTOR(Place) places; // by program; it may be shorter than `facts`
  VECTOR(uint64_t) scratch;
  // Where a constant is left open, choices have the weights that they would have at this number.
  Expression stand_in;
  VECTOR(WeightFormula) formulas;
} Programs;

// Owns its fields and rationals.
Programs *programs_new(void);
void programs_free(Programs *programs);

// Makes room for about this many more nodes at once.
void programs_expect(Programs *programs, size_t count);

// For messages. A program keeps the first place that it is given.
void programs_note_place(Programs *programs, Program program, const char *path, size_t line, size_t column);

// Gives `derived` the place of `original`, if that has one.
void programs_share_place(Programs *programs, Program original, Program derived);

// "net.pnk:3:7: ", or "" for a program that stands nowhere. The caller frees it.
char *place_text(const Programs *programs, Program program);

static inline void programs_note_formula(Programs *programs, Rational weight, Expression formula) {
  PUSH(programs->formulas, {weight, formula});
}

static inline Place program_place(const Programs *programs, Program program) {
  return program < programs->places.count ? programs->places.items[program] : (Place){0};
}

// Valid as long as the table.
static inline const ProgramNode *program_node(const Programs *programs, Program program) {
  return interned_bytes(&programs->nodes, program);
}

static inline ProgramFacts program_facts(const Programs *programs, Program program) {
  return programs->facts.items[program];
}

static inline const Rational *choice_weights(const ProgramNode *choice) {
  return choice->parts + choice->count;
}

// For a case or a pick.
static inline size_t arm_count(const ProgramNode *node) { return node->count / 2; }
static inline Program arm_guard(const ProgramNode *node, size_t arm) { return node->parts[2 * arm]; }
static inline Program arm_body(const ProgramNode *node, size_t arm) { return node->parts[2 * arm + 1]; }
static inline Program otherwise_part(const ProgramNode *node) { return node->parts[node->count - 1]; }

static inline bool has_weights(const ProgramNode *node) {
  return node->kind == PROGRAM_CHOICE || (node->kind == PROGRAM_PICK && node->value);
}

// A pick takes an arm whose guard holds in proportion to this. It is positive, and stands beside the guard.
static inline Rational arm_weight(const ProgramNode *pick, size_t arm) {
  return has_weights(pick) ? choice_weights(pick)[2 * arm] : RATIONAL_ONE;
}

// The general constructor. `weights` is NULL unless the node has them; an unused field or value is 0.
Program program_make(Programs *programs, ProgramKind kind, Field field, Value value, const Program *parts,
                     const Rational *weights, size_t count);

// A node like `model`, with other parts.
Program program_rebuild(Programs *programs, const ProgramNode *model, const Program *parts);

Program program_test(Programs *programs, Field field, Value value);
Program program_assign(Programs *programs, Field field, Value value);
Program program_cost(Programs *programs, Rational amount);
// These two give a program of the paper's language if the expression is a number.
Program program_comparison(Programs *programs, Expression truth);
Program program_computation(Programs *programs, Field field, Expression value);
Program program_not(Programs *programs, Program predicate);
Program program_while(Programs *programs, Program guard, Program body);
Program program_do_while(Programs *programs, Program body, Program guard);
Program program_var(Programs *programs, Field field, Value value, Program body);
Program program_if(Programs *programs, Program guard, Program then, Program otherwise);
Program program_then(Programs *programs, Program first, Program second);
Program program_choice(Programs *programs, const Program *arms, const Rational *weights, size_t count);
// first +[chance] second
Program program_flip(Programs *programs, Program first, Rational chance, Program second);

// These four take any number of parts or arms, and return a lone part, or `otherwise`, as it is.
Program program_or(Programs *programs, const Program *parts, size_t count);
Program program_sequence(Programs *programs, const Program *parts, size_t count);
Program program_case(Programs *programs, const Program *parts, size_t count);
Program program_pick(Programs *programs, const Program *parts, size_t count);

// `weights` has a positive one for each arm. Where all are equal, this is program_pick().
Program program_weighted_pick(Programs *programs, const Program *parts, const Rational *weights,
                              size_t count);

// The fields that matter before `program`, when those in `live` matter after it.
static inline FieldSet live_before(Programs *programs, Program program, FieldSet live) {
  ProgramFacts facts = program_facts(programs, program);
  return set_union(programs->fields, facts.reads, set_difference(programs->fields, live, facts.kills));
}
