#include "common/netkat/compile/compiler.h"

#include "common/netkat/compile/arm_jobs.h"
#include "common/netkat/compile/blame.h"
#include "common/netkat/compile/field_levels.h"
#include "common/netkat/compile/loop.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/mapping.h"
#include "common/netkat/fdd/sequence.h"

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
  *result = fdd_with_fractions(compiler->diagrams, compile(compiler, tabulated(compiler, program), live));
  return report_failure(compiler, error);
}

// What is known before the loop of a trip.
static Fdd start_of_trip(Compiler *compiler, const Trip *trip, Bindings packet) {
  Diagrams *diagrams = compiler->diagrams;
  Fdd known = fdd_action(diagrams, action_make(&diagrams->actions, packet.items, packet.count));
  return fdd_sequence(diagrams, known, ALL_FIELDS, compile(compiler, trip->start, ALL_FIELDS));
}

static FieldSet with_cost(const Compiler *compiler, const Trip *trip, FieldSet fields) {
  return has_costs(&trip->costs)
             ? set_union(compiler->fields, fields, set_of(compiler->fields, trip->costs.field))
             : fields;
}

static Fdd solve_trip(Compiler *compiler, Trip *trip, Bindings packet, LoopExtras *extras) {
  Blame blame;
  blame_begin(&blame, compiler->programs, trip->loop);
  extras->costs = has_costs(&trip->costs) ? &trip->costs : NULL;
  Fdd start = start_of_trip(compiler, trip, packet);
  Rest solved = solve_loop_with(compiler, start, trip->loop, nothing_more(trip->live), extras);
  blame_end(&blame);
  return fdd_sequence(compiler->diagrams, start, solved.kept, solved.fdd);
}

bool compile_trip(Compiler *compiler, Trip *trip, Fdd *result, Error *error) {
  if (trip->only_round != NO_PROGRAM)
    return compile_program(compiler, trip->only_round, with_cost(compiler, trip, trip->live), result, error);
  trip->loop = tabulated(compiler, trip->loop);
  *result = compiler->failure.status ? FDD_DROP : solve_trip(compiler, trip, (Bindings){0}, &(LoopExtras){0});
  *result = fdd_with_fractions(compiler->diagrams, *result);
  return report_failure(compiler, error);
}

bool follow_trip(Compiler *compiler, Trip *trip, Bindings packet, Fdd *result, Field *lacking, Error *error) {
  LoopExtras extras = {.has_one_mean_cost = true};
  *result = fdd_with_fractions(compiler->diagrams, solve_trip(compiler, trip, packet, &extras));
  *lacking = extras.lacking;
  return report_failure(compiler, error);
}

bool explore_trip(Compiler *compiler, const Trip *trip, Bindings packet, Rows *rows, Field *lacking,
                  Error *error) {
  Blame blame;
  blame_begin(&blame, compiler->programs, trip->loop);
  *lacking = explore_loop(compiler, start_of_trip(compiler, trip, packet), trip->loop, rows);
  blame_end(&blame);
  return report_failure(compiler, error);
}

bool compile_job(Compiler *compiler, Job job, Fdd *result, Error *error) {
  *result = compile_arm(compiler, job);
  return report_failure(compiler, error);
}
