// What the compiler's own files share. Nothing outside this folder includes it.
//
// A failure is kept in the context. From then on the functions here return meaningless diagrams quickly,
// and the public ones report it.
#pragma once

#include "common/compile/compiler.h"
#include "common/compile/specialiser.h"

// From this many fields on, the joint distribution of their values is too large to build.
enum { MANY_FIELDS = 4 };

typedef struct {
  FieldSet live;
  Fdd fdd;
} Compiled;

struct Compiler {
  Programs *programs;
  Fields *fields;
  Diagrams *diagrams;
  CompilerOptions options;
  CompilerTimes times;
  Error failure;
  unsigned job_depth;              // positive inside a job, where no further jobs are handed out
  RoundCount *rounds;              // for the next loop that is solved
  VECTOR(Compiled) first_compiled; // by program; most are compiled for one live set only
  Memo also_compiled;
  Handles statements; // a stack of flattened sequences
  VECTOR(Binding) assignments;
  Specialiser specialiser;
  struct Picks *picks;
  struct Passes *passes;
  Memo denominators; // by diagram
};

// What runs after the program at hand.
typedef struct {
  Fdd fdd;
  FieldSet kept; // the live fields that it may leave unassigned
} Rest;

// Part of the stack of statements. The stack moves as it grows, so it is reached by index.
typedef struct {
  size_t from, to;
} Span;

static inline Rest nothing_more(FieldSet live) { return (Rest){FDD_IDENTITY, live}; }

static inline FieldSet fields_needed_by(Compiler *compiler, Rest rest) {
  return set_union(compiler->fields, rest.kept, fdd_tested_fields(compiler->diagrams, rest.fdd));
}

static inline const ProgramNode *node_of(const Compiler *compiler, Program program) {
  return program_node(compiler->programs, program);
}

static inline ProgramFacts facts_of(const Compiler *compiler, Program program) {
  return program_facts(compiler->programs, program);
}

static inline bool share_many_fields(const Compiler *compiler, FieldSet a, FieldSet b) {
  return set_size(compiler->fields, set_intersection(compiler->fields, a, b)) >= MANY_FIELDS;
}

static inline bool is_loop(const ProgramNode *node) {
  return node->kind == PROGRAM_WHILE || node->kind == PROGRAM_DO_WHILE;
}

// Memoised.
Fdd compile(Compiler *compiler, Program program, FieldSet live);

// `program`, and then `rest`.
Rest compile_before(Compiler *compiler, Program program, Rest rest);
