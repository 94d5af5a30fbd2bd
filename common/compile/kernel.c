// Starts from a packet of which nothing is known, and splits it on each field that the draw turns out to
// test.
#include "common/compile/passes.h"
#include "common/fdd/branching.h"
#include "common/fdd/domain.h"

typedef struct {
  Diagrams *diagrams;
  VECTOR(Schedule) schedules;
  Passes *passes;
  Domain domain; // found when first needed
  mpq_t reached;
} Kernel;

static Bindings tested_values(Kernel *kernel, Field field) {
  if (!kernel->domain.count) {
    Handles roots = {0};
    FOR_EACH (schedule, kernel->schedules)
      FOR_EACH (event, schedule->events)
        PUSH(roots, event->fdd);
    kernel->domain = domain_of(kernel->diagrams, roots.items, roots.count, TESTED_VALUES);
    RELEASE(roots);
  }
  return domain_values(&kernel->domain, field);
}

static Fdd kernel_for(Kernel *kernel, Action input);

static Fdd split_input(Kernel *kernel, Action input, Field field) {
  Diagrams *diagrams = kernel->diagrams;
  Actions *actions = &diagrams->actions;
  size_t base = diagrams->branch_stack.count;
  Bindings values = tested_values(kernel, field);
  FOR_EACH (binding, values)
    PUSH(diagrams->branch_stack,
         {binding->value, kernel_for(kernel, action_then(actions, input, action_make(actions, binding, 1)))});
  Fdd otherwise = kernel_for(kernel, action_then(actions, input, action_of(actions, field, OTHER_VALUE)));
  return fdd_switch(diagrams, field, base, otherwise);
}

static Fdd kernel_for(Kernel *kernel, Action input) {
  Diagrams *diagrams = kernel->diagrams;
  size_t base = diagrams->outcome_stack.count;
  mpq_set_ui(kernel->reached, 0, 1);
  FOR_EACH (schedule, kernel->schedules) {
    Field lacking = push_route_outcomes(kernel->passes, schedule, input, kernel->reached);
    if (lacking != NO_FIELD) {
      diagrams->outcome_stack.count = base;
      return split_input(kernel, input, lacking);
    }
  }
  Rational lost =
      rational_complement(diagrams->rationals, rational_intern(diagrams->rationals, kernel->reached));
  PUSH(diagrams->outcome_stack, {ACTION_DROP, lost});
  size_t count = diagrams->outcome_stack.count - base;
  diagrams->outcome_stack.count = base;
  return fdd_leaf(diagrams, diagrams->outcome_stack.items + base, count);
}

Fdd draw_kernel(Compiler *compiler, const Draw *draw, const FieldSet *needed) {
  Kernel kernel = {.diagrams = compiler->diagrams, .passes = compiler->passes};
  mpq_init(kernel.reached);
  FOR_EACH (route, draw->routes)
    PUSH(kernel.schedules, schedule_route(compiler, draw, *route, needed));
  Fdd result = kernel_for(&kernel, ACTION_IDENTITY);
  FOR_EACH (schedule, kernel.schedules)
    schedule_release(schedule);
  RELEASE(kernel.schedules);
  RELEASE(kernel.domain);
  mpq_clear(kernel.reached);
  return result;
}
