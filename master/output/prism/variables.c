#include "master/output/prism/variables.h"

#include "common/base/memo.h"
#include "master/output/prism/names.h"

#include <string.h>

typedef struct {
  Variables *variables;
  const Programs *source;
  Field *current;  // by source field: the variable that stands for it here
  uint32_t scope;  // names the contents of `current`
  uint32_t scopes; // made so far
  Memo shadows;    // a field and its outer variable, to the variable of a `var` on it
  Memo rewritten;  // a program and a scope, to the result
  bool is_full;
} Rewriter;

static Field add_variable(Rewriter *rewriter, Field field) {
  Variables *variables = rewriter->variables;
  const char *origin = field_name(rewriter->source->fields, field);
  const char *name = claim_name(&variables->names, origin);
  Field variable = field_named(variables->programs->fields, name, strlen(name));
  if (variable == NO_FIELD) {
    rewriter->is_full = true;
    return FIRST_USER_FIELD;
  }
  RESERVE(variables->origins, variable + 1)[variable] = origin;
  return variable;
}

static Program rewrite(Rewriter *rewriter, Program program);

static Program rewrite_var(Rewriter *rewriter, const ProgramNode *node) {
  Field outer = rewriter->current[node->field];
  uint32_t outer_scope = rewriter->scope;
  MemoKey key = {node->field, outer, 0};
  Field inner = memo_find(&rewriter->shadows, key);
  if (inner == NO_HANDLE)
    inner = memo_store(&rewriter->shadows, key, add_variable(rewriter, node->field));
  rewriter->current[node->field] = inner;
  rewriter->scope = ++rewriter->scopes;
  Program body = rewrite(rewriter, node->parts[0]);
  rewriter->current[node->field] = outer;
  rewriter->scope = outer_scope;
  Programs *programs = rewriter->variables->programs;
  return program_then(programs, program_assign(programs, inner, node->value), body);
}

static Program rewrite_parts(Rewriter *rewriter, const ProgramNode *node) {
  Programs *programs = rewriter->variables->programs;
  Program *parts = allocate(2 * (size_t)node->count, sizeof *parts);
  Rational *weights = has_weights(node) ? parts + node->count : NULL;
  for (size_t i = 0; i < node->count; i++) {
    parts[i] = rewrite(rewriter, node->parts[i]);
    if (weights)
      weights[i] = rational_intern(programs->rationals,
                                   rational_value(rewriter->source->rationals, choice_weights(node)[i]));
  }
  Program result = program_make(programs, node->kind, 0, node->value, parts, weights, node->count);
  free(parts);
  return result;
}

static Program rewrite(Rewriter *rewriter, Program program) {
  const ProgramNode *node = program_node(rewriter->source, program);
  if (program == DROP || program == SKIP)
    return program;
  if (node->kind == PROGRAM_TEST || node->kind == PROGRAM_ASSIGN)
    return program_make(rewriter->variables->programs, node->kind, rewriter->current[node->field],
                        node->value, NULL, NULL, 0);
  if (node->kind == PROGRAM_COST) {
    Programs *programs = rewriter->variables->programs;
    return program_cost(programs,
                        rational_intern(programs->rationals,
                                        rational_value(rewriter->source->rationals, (Rational)node->value)));
  }
  MemoKey key = {program, rewriter->scope, 0};
  Program known = memo_find(&rewriter->rewritten, key);
  if (known != NO_HANDLE)
    return known;
  return memo_store(&rewriter->rewritten, key,
                    node->kind == PROGRAM_VAR ? rewrite_var(rewriter, node) : rewrite_parts(rewriter, node));
}

static void add_outputs(Rewriter *rewriter, FieldSet outputs, bool with_legal_names) {
  const Fields *fields = rewriter->source->fields;
  Variables *variables = rewriter->variables;
  Fields *targets = variables->programs->fields;
  FOR_EACH_FIELD (field, fields, outputs) {
    if (is_legal_name(field_name(fields, field)) != with_legal_names)
      continue;
    rewriter->current[field] = add_variable(rewriter, field);
    variables->outputs = set_union(targets, variables->outputs, set_of(targets, rewriter->current[field]));
  }
}

bool allot_variables(Variables *variables, const Programs *source, Program program, FieldSet outputs,
                     Error *error) {
  variables->programs = programs_new();
  Rewriter rewriter = {.variables = variables,
                       .source = source,
                       .current = allocate_zeroed(fields_count(source->fields), sizeof(Field))};
  // Legal names go first, so that no escaped name takes theirs.
  add_outputs(&rewriter, outputs, true);
  add_outputs(&rewriter, outputs, false);
  variables->program = rewrite(&rewriter, program);
  free(rewriter.current);
  memo_release(&rewriter.shadows);
  memo_release(&rewriter.rewritten);
  return !rewriter.is_full || bad_input(error, "the PRISM model would need more than %d variables",
                                        MOST_FIELDS - FIRST_USER_FIELD);
}

void variables_release(Variables *variables) {
  programs_free(variables->programs);
  interner_release(&variables->names);
  RELEASE(variables->origins);
}
