#include "common/netkat/compile/compiler.h"

#include "common/netkat/compile/arm_jobs.h"
#include "common/netkat/compile/field_levels.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/mapping.h"

Compiler *compiler_new(Programs *programs, CompilerOptions options) {
  uint32_t *chosen = options.levels ? NULL : choose_field_levels(programs);
  Compiler *compiler =
      context_new(programs, options, chosen ? chosen : options.levels, fields_count(programs->fields));
  free(chosen);
  return compiler;
}

void compiler_free(Compiler *compiler) {
  if (!compiler)
    return;
  arm_jobs_free(compiler->arm_jobs);
  context_free(compiler);
}

Programs *compiler_programs(const Compiler *compiler) { return compiler->programs; }
Diagrams *compiler_diagrams(const Compiler *compiler) { return compiler->diagrams; }
Precision compiler_precision(const Compiler *compiler) { return compiler->options.precision; }
bool compiler_is_baseline(const Compiler *compiler) { return compiler->options.is_baseline; }
CompilerTimes compiler_times(const Compiler *compiler) { return compiler->times; }

bool compile_program(Compiler *compiler, Program program, FieldSet live, Fdd *result, Error *error) {
  *result = fdd_with_fractions(compiler->diagrams, compile(compiler, program, live));
  return report_failure(compiler, error);
}

bool compile_job(Compiler *compiler, Job job, Fdd *result, Error *error) {
  *result = compile_arm(compiler, job);
  return report_failure(compiler, error);
}
