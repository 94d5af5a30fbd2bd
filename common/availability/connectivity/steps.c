#include "common/availability/connectivity/steps.h"

#include "common/base/tuning.h"

typedef struct {
  const RiskGraph *graph;
  SweepSteps steps;
  uint32_t *bits, *uses_left; // by risk
  Handles free_bits;
} Planner;

static void end_step(SweepSteps *steps, SweepStep step) {
  PUSH(steps->list, step);
  end_list(&steps->tested);
  end_list(&steps->cleared);
}

static void add_element(Planner *planner, StepKind kind, uint32_t subject, IndexList risks) {
  SweepSteps *steps = &planner->steps;
  uint32_t own = NO_HANDLE;
  FOR_EACH (risk, risks)
    if (own == NO_HANDLE && planner->graph->chances.items[*risk].uses == 1)
      own = *risk;
    else if (planner->bits[*risk] == NO_HANDLE) {
      planner->bits[*risk] = planner->free_bits.count ? POP(planner->free_bits) : steps->bit_count++;
      end_step(steps, (SweepStep){.kind = STEP_BIT, .risk = *risk, .subject = planner->bits[*risk]});
    }
  FOR_EACH (risk, risks) {
    if (*risk == own)
      continue;
    PUSH(steps->tested.members, planner->bits[*risk]);
    if (!--planner->uses_left[*risk]) {
      PUSH(steps->cleared.members, planner->bits[*risk]);
      PUSH(planner->free_bits, planner->bits[*risk]);
    }
  }
  end_step(steps, (SweepStep){.kind = kind, .risk = own, .subject = subject});
}

// Each vertex is followed by its edges to those before, and first by the edges that let one of them leave.
static void add_elements(Planner *planner, const Handles *order) {
  const RiskGraph *graph = planner->graph;
  uint32_t *places = allocate(graph->vertex_count, sizeof *places);
  uint32_t *last_needed = allocate_zeroed(graph->vertex_count, sizeof *last_needed);
  for (uint32_t place = 0; place < order->count; place++) {
    places[order->items[place]] = place;
    FOR_EACH (next, neighbours_of(graph, order->items[place]))
      last_needed[next->vertex] = place;
  }
  for (uint32_t place = 0; place < order->count; place++) {
    uint32_t vertex = order->items[place];
    add_element(planner, STEP_VERTEX, vertex, vertex_risks(graph, vertex));
    for (int stays = 0; stays < 2; stays++)
      FOR_EACH (next, neighbours_of(graph, vertex))
        if (places[next->vertex] < place && (last_needed[next->vertex] > place) == stays)
          add_element(planner, STEP_EDGE, next->edge, edge_risks(graph, next->edge));
  }
  free(last_needed);
  free(places);
}

// By vertex: the step after which it leaves. None leaves as it enters, so that its block can be looked up.
static uint32_t *leaving_steps(const SweepSteps *steps, const RiskGraph *graph) {
  uint32_t *leaves = allocate(graph->vertex_count, sizeof *leaves);
  for (uint32_t i = 0; i < steps->list.count; i++) {
    const SweepStep *step = &steps->list.items[i];
    if (step->kind == STEP_VERTEX)
      leaves[step->subject] = i + 1;
    for (int end = 0; end < 2 && step->kind == STEP_EDGE; end++)
      leaves[graph->edges.items[step->subject].ends[end]] = i;
  }
  return leaves;
}

static void assign_slots(SweepSteps *steps, const RiskGraph *graph) {
  uint32_t *leaves = leaving_steps(steps, graph), *slots = allocate(graph->vertex_count, sizeof *slots);
  uint32_t *frontier = allocate(graph->vertex_count, sizeof *frontier), width = 0;
  double bits = 0, fallible = 0; // in use, and in the frontier
  for (uint32_t i = 0; i < steps->list.count; i++) {
    SweepStep *step = &steps->list.items[i];
    if (step->kind == STEP_VERTEX) {
      uint32_t slot = width++;
      for (; slot && leaves[frontier[slot - 1]] < leaves[step->subject]; slot--)
        slots[frontier[slot] = frontier[slot - 1]] = slot;
      frontier[slot] = step->subject;
      step->slots[0] = slots[step->subject] = slot;
      fallible += vertex_risks(graph, step->subject).count > 0;
    }
    for (int end = 0; end < 2 && step->kind == STEP_EDGE; end++)
      step->slots[end] = slots[graph->edges.items[step->subject].ends[end]];
    steps->widest = width > steps->widest ? width : steps->widest;
    for (; width && leaves[frontier[width - 1]] <= i; width--)
      fallible -= vertex_risks(graph, frontier[width - 1]).count > 0;
    step->width = width;
    bits += (step->kind == STEP_BIT) - (double)index_list(&steps->cleared, i).count;
    steps->complete_size += likely_states(width + FALLIBLE_WIDTH * fallible + BIT_WIDTH * bits);
  }
  free(frontier);
  free(slots);
  free(leaves);
}

SweepSteps steps_of(const RiskGraph *graph, const Handles *order) {
  size_t risk_count = graph->chances.count;
  Planner planner = {.graph = graph,
                     .steps = {.tested = index_lists_new(), .cleared = index_lists_new()},
                     .bits = allocate(risk_count + 1, sizeof(uint32_t)),
                     .uses_left = allocate(risk_count + 1, sizeof(uint32_t))};
  for (size_t risk = 0; risk < risk_count; risk++) {
    planner.bits[risk] = NO_HANDLE;
    planner.uses_left[risk] = graph->chances.items[risk].uses;
  }
  add_elements(&planner, order);
  assign_slots(&planner.steps, graph);
  free(planner.bits);
  free(planner.uses_left);
  RELEASE(planner.free_bits);
  return planner.steps;
}

void steps_release(SweepSteps *steps) {
  RELEASE(steps->list);
  index_lists_release(&steps->tested);
  index_lists_release(&steps->cleared);
}
