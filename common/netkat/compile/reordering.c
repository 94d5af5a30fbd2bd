#include "common/netkat/compile/reordering.h"

typedef struct {
  Compiler *compiler;
  const Program *programs;
  size_t step_count;
  bool *is_placed;
  Handles order;
} Delay;

static bool commute(const Delay *delay, size_t first, size_t second) {
  Fields *fields = delay->compiler->fields;
  ProgramFacts a = facts_of(delay->compiler, delay->programs[first]);
  ProgramFacts b = facts_of(delay->compiler, delay->programs[second]);
  return !sets_meet(fields, a.writes, b.reads) && !sets_meet(fields, a.reads, b.writes) &&
         !sets_meet(fields, a.writes, b.writes);
}

// The nearest prerequisite goes first, so that a chain of updates takes its flags one at a time.
static void place(Delay *delay, size_t index) {
  delay->is_placed[index] = true;
  for (size_t earlier = index; earlier--;)
    if (!delay->is_placed[earlier] && !commute(delay, earlier, index))
      place(delay, earlier);
  if (index < delay->step_count)
    PUSH(delay->order, delay->programs[index]);
}

void delay_steps(Compiler *compiler, Program *programs, size_t step_count, size_t count) {
  Delay delay = {compiler, programs, step_count, .is_placed = allocate_zeroed(count, sizeof(bool))};
  for (size_t index = 0; index < count; index++) {
    size_t later = index + 1;
    while (later < count && commute(&delay, index, later))
      later++;
    if (later == count)
      place(&delay, index);
  }
  for (size_t index = 0; index < delay.order.count; index++)
    programs[index] = delay.order.items[index];
  RELEASE(delay.order);
  free(delay.is_placed);
}
