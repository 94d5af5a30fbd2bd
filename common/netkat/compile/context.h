// A compiler's state, which its own files share. Nothing outside this folder includes it.
#pragma once

#include "common/base/tuning.h"
#include "common/netkat/compile/field_levels.h"
#include "common/netkat/compile/options.h"
#include "common/netkat/compile/passes.h"
#include "common/netkat/compile/specialiser.h"
#include "common/netkat/lang/tabulation.h"

typedef struct {
  FieldSet live;
  Fdd fdd;
} Compiled;

// How the statements that end with a pick were taken apart.
typedef struct {
  size_t statement_count; // 0 if the pick is better compiled alone
  FieldSet writes, kills;
  Draw draw;
} Plan;

typedef struct {
  Memo plan_numbers; // by the sequence that ends with the pick, and the fields tested later
  VECTOR(Plan) plans;
  Interner kernels; // a plan's number and the fields that each arm needs; the note is the kernel
  Handles keys;     // a stack of those
} Picks;

struct Compiler {
  Programs *programs;
  Fields *fields;
  Diagrams *diagrams;
  CompilerOptions options;
  CompilerTimes times;
  Error failure;
  unsigned job_depth;              // positive inside a job, where no further jobs are handed out
  VECTOR(Compiled) first_compiled; // by program; most are compiled for one live set only
  Memo also_compiled;
  Handles statements; // a stack of flattened sequences. It moves as it grows, so Spans point into it
  VECTOR(Binding) assignments;
  Specialiser specialiser;
  Tabulator tabulator;
  Picks picks;
  Passes *passes;
  struct DrawShapes *draw_shapes; // NULL until a draw needs it
  Memo leaf_estimates;
  TestedCounts tested;
  struct ArmJobs *arm_jobs; // NULL until a round needs it
};

// Borrows `programs`. `levels` are as diagrams_new() takes them.
Compiler *context_new(Programs *programs, CompilerOptions options, const uint32_t *levels, size_t count);
void context_free(Compiler *compiler);

// Copies the compiler's failure, if it has one, and then returns false.
bool report_failure(const Compiler *compiler, Error *error);

// With no expression and no cost. On a failure it is DROP.
Program tabulated(Compiler *compiler, Program program);

// What runs after the program at hand.
typedef struct {
  Fdd fdd;
  FieldSet kept; // the live fields that it may leave unassigned
} Rest;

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
