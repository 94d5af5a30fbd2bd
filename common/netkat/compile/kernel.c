// Starts from a packet of which nothing is known, and splits it on each field that the draw turns out to
// test.
#include "common/netkat/compile/kernel.h"

#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/domain.h"

typedef struct {
  Diagrams *diagrams;
  struct {
    const Timeline *items;
    size_t count;
  } timelines;
  Denominators *denominators; // by timeline
  Passes *passes;
  Domain domain; // found when first needed
} Kernel;

static Bindings tested_values(Kernel *kernel, Field field) {
  if (!kernel->domain.count) {
    Handles roots = {0};
    FOR_EACH (timeline, kernel->timelines)
      FOR_EACH (event, timeline->events)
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
  for (size_t i = 0; i < kernel->timelines.count; i++) {
    Field lacking =
        push_path_outcomes(kernel->passes, &kernel->timelines.items[i], &kernel->denominators[i], input);
    if (lacking != NO_FIELD) {
      diagrams->outcome_stack.count = base;
      return split_input(kernel, input, lacking);
    }
  }
  size_t count = diagrams->outcome_stack.count - base;
  diagrams->outcome_stack.count = base;
  return fdd_distribution(diagrams, diagrams->outcome_stack.items + base, count);
}

Fdd draw_kernel(Passes *passes, Diagrams *diagrams, const Timeline *timelines, size_t count) {
  Kernel kernel = {diagrams, {timelines, count}, allocate(count, sizeof(Denominators)), .passes = passes};
  for (size_t i = 0; i < count; i++)
    kernel.denominators[i] = path_denominators(passes, &timelines[i]);
  Fdd result = kernel_for(&kernel, ACTION_IDENTITY);
  for (size_t i = 0; i < count; i++)
    denominators_release(&kernel.denominators[i]);
  free(kernel.denominators);
  RELEASE(kernel.domain);
  return result;
}
