#include "common/netkat/compile/context.h"

#include "common/netkat/compile/draw_shapes.h"

static WeightKind weight_kind(CompilerOptions options) {
  if (options.is_symbolic)
    return SYMBOLIC_WEIGHTS;
  return weights_for(options.precision);
}

Compiler *context_new(Programs *programs, CompilerOptions options, const uint32_t *levels, size_t count) {
  options.precision = options.is_baseline ? EXACT : options.precision;
  Compiler *compiler = allocate(1, sizeof *compiler);
  *compiler = (Compiler){.programs = programs,
                         .fields = programs->fields,
                         .diagrams = diagrams_new(programs->fields, programs->rationals, levels, count),
                         .options = options,
                         .specialiser = {.programs = programs},
                         .tabulator = {.programs = programs}};
  compiler->diagrams->weights->kind = weight_kind(options);
  compiler->passes = passes_new(compiler->diagrams, options.precision);
  return compiler;
}

void context_free(Compiler *compiler) {
  passes_free(compiler->passes);
  diagrams_free(compiler->diagrams);
  error_clear(&compiler->failure);
  RELEASE(compiler->first_compiled);
  memo_release(&compiler->also_compiled);
  RELEASE(compiler->statements);
  RELEASE(compiler->assignments);
  specialiser_release(&compiler->specialiser);
  tabulator_release(&compiler->tabulator);
  FOR_EACH (plan, compiler->picks.plans)
    draw_release(&plan->draw);
  RELEASE(compiler->picks.plans);
  RELEASE(compiler->picks.keys);
  memo_release(&compiler->picks.plan_numbers);
  interner_release(&compiler->picks.kernels);
  draw_shapes_free(compiler->draw_shapes);
  memo_release(&compiler->leaf_estimates);
  RELEASE(compiler->tested.by_field);
  free(compiler);
}

bool report_failure(const Compiler *compiler, Error *error) {
  const Error *failure = &compiler->failure;
  if (!failure->status || failure == error)
    return !failure->status;
  return failure->status == STATUS_BAD_INPUT ? bad_input(error, "%s", failure->message)
                                             : run_failed(error, "%s", failure->message);
}

Program tabulated(Compiler *compiler, Program program) {
  program =
      compiler->failure.status ? NO_PROGRAM : tabulate(&compiler->tabulator, program, &compiler->failure);
  return program == NO_PROGRAM ? DROP : program;
}
