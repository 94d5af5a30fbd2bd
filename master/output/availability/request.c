#include "master/output/availability/request.h"

#include "common/network/ingress.h"

static void add_target(AvailabilityQuestion *question, SwitchSet switches, size_t first_source) {
  Target target = {.first_source = (uint32_t)first_source,
                   .source_count = (uint32_t)(question->sources.count - first_source)};
  APPEND(target.switches, switches);
  PUSH(question->targets, target);
}

// Demands come sorted by target, and then by source.
static void choose_demands(const Demands *demands, Traffic traffic, AvailabilityQuestion *question) {
  size_t first = 0;
  FOR_EACH (flow, *demands) {
    if ((!traffic.to.count || list_has(traffic.to, flow->target)) &&
        (!traffic.from.count || list_has(traffic.from, flow->source)))
      PUSH(question->sources, {flow->source, flow->volume});
    if (question->sources.count > first && (flow == &LAST(*demands) || flow[1].target != flow->target)) {
      add_target(question, only_switch(&flow->target), first);
      first = question->sources.count;
    }
  }
}

void list_ingresses(AvailabilityRequest *request, Rationals *weights) {
  const Study *study = &request->study;
  Traffic traffic = {study->is_anycast ? view_list(study->destinations) : (SwitchSet){0},
                     view_list(study->sources)};
  for (SwitchIndex at = 0; at < study->topology->switches.count; at++) {
    uint32_t count = ingress_count(study->topology, traffic, at);
    if (count)
      PUSH(request->ingresses, {at, rational_fraction(weights, count, 1)});
  }
}

static void choose_ingresses(const PairSources *ingresses, Traffic traffic, AvailabilityQuestion *question) {
  const Topology *topology = question->topology;
  question->sources = (PairSources){.items = ingresses->items, .count = ingresses->count};
  if (traffic.to.count && total_ingress_count(topology, traffic))
    add_target(question, traffic.to, 0);
  for (SwitchIndex at = 0; !traffic.to.count && at < topology->switches.count; at++)
    if (ingress_count(topology, (Traffic){0}, at) &&
        total_ingress_count(topology, (Traffic){only_switch(&at), traffic.from}))
      add_target(question, only_switch(&at), 0);
}

bool choose_pairs(const AvailabilityRequest *request, AvailabilityTask *task) {
  Traffic traffic = {task->destination, view_list(request->study.sources)};
  if (request->demands.count)
    choose_demands(&request->demands, traffic, &task->question);
  else
    choose_ingresses(&request->ingresses, traffic, &task->question);
  task->pair_count = count_pairs(&task->question);
  return task->pair_count;
}

void availability_request_release(AvailabilityRequest *request) {
  FOR_EACH (task, request->tasks) {
    availability_question_release(&task->question);
    availability_release(&task->answer);
    rational_function_release(&task->formula);
  }
  RELEASE(request->tasks);
  FOR_EACH (risks, request->risks)
    risks_release(risks);
  RELEASE(request->risks);
  risks_release(&request->open_risks);
  formulas_release(&request->formulas);
  RELEASE(request->demands);
  RELEASE(request->ingresses);
  study_release(&request->study);
}
