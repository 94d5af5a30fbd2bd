#include "master/output/availability/request.h"

#include "common/network/ingress.h"

static void add_target(AvailabilityQuestion *question, SwitchSet switches, uint32_t prefix,
                       size_t first_source) {
  Target target = {.first_source = (uint32_t)first_source,
                   .source_count = (uint32_t)(question->sources.count - first_source),
                   .prefix = prefix};
  APPEND(target.switches, switches);
  PUSH(question->targets, target);
}

static void add_target_of(AvailabilityQuestion *question, const Demand *demand, size_t first_source) {
  const Topology *topology = question->topology;
  add_target(question, switches_of_target(topology, &demand->target),
             prefix_of_target(topology, demand->target), first_source);
}

static bool is_chosen(Traffic traffic, const Demand *demand) {
  return (traffic.prefix ? demand->target == traffic.prefix
                         : !traffic.to.count || list_has(traffic.to, demand->target)) &&
         (!traffic.from.count || list_has(traffic.from, demand->source));
}

// Demands come sorted by target, and then by source.
static void choose_demands(const Demands *demands, Traffic traffic, AvailabilityQuestion *question) {
  size_t first = 0;
  FOR_EACH (flow, *demands) {
    if (is_chosen(traffic, flow))
      PUSH(question->sources, {flow->source, flow->volume});
    if (question->sources.count > first && (flow == &LAST(*demands) || flow[1].target != flow->target)) {
      add_target_of(question, flow, first);
      first = question->sources.count;
    }
  }
}

static int order_customers(const void *first, const void *second) {
  const CustomerRow *a = first, *b = second;
  int order = ORDER(a->demand.target, b->demand.target);
  order = order ? order : ORDER(a->within, b->within);
  order = order ? order : ORDER(a->demand.source, b->demand.source);
  order = order ? order : ORDER(a->prefix, b->prefix);
  order = order ? order : strcmp(a->name ? a->name : "", b->name ? b->name : "");
  return order ? order : ORDER(a->allowed, b->allowed);
}

void list_customers(AvailabilityRequest *request, CustomerRows *rows, Rationals *weights) {
  qsort(RESERVE(*rows, 1), rows->count, sizeof *rows->items, order_customers);
  FOR_EACH (row, *rows)
    if (request->customers.count && order_customers(row, &LAST(request->customers)) == 0)
      LAST(request->customers).demand.volume =
          rational_add(weights, LAST(request->customers).demand.volume, row->demand.volume);
    else
      PUSH(request->customers, *row);
  RELEASE(*rows);
}

static void add_row(AvailabilityTask *task, PairRow row) {
  row.allowed = row.allowed == NO_RATIONAL ? task->question.allowed : row.allowed;
  row.cut = NO_HANDLE;
  PUSH(task->pairs.rows, row);
}

static void choose_customers(const CustomerRows *rows, Traffic traffic, AvailabilityTask *task,
                             Rationals *weights) {
  AvailabilityQuestion *question = &task->question;
  const CustomerRow *last = NULL;
  bool has_weight = false;
  FOR_EACH (row, *rows) {
    if (!is_chosen(traffic, &row->demand))
      continue;
    bool is_new_target = !last || last->demand.target != row->demand.target || last->within != row->within;
    if (is_new_target) {
      add_target_of(question, &row->demand, question->sources.count);
      LAST(question->targets).has_own_bound = row->within != NO_RATIONAL;
      LAST(question->targets).within = row->within;
    }
    if (is_new_target || last->demand.source != row->demand.source) {
      PUSH(question->sources, {row->demand.source, RATIONAL_ZERO});
      LAST(question->targets).source_count++;
    }
    LAST(question->sources).weight =
        rational_add(weights, LAST(question->sources).weight, row->demand.volume);
    has_weight |= row->demand.volume != RATIONAL_ZERO;
    if (question->lists_pairs)
      add_row(task, (PairRow){row->name, row->demand.source, (uint32_t)question->targets.count - 1,
                              (uint32_t)question->sources.count - 1, .allowed = row->allowed,
                              .prefix = row->prefix});
    last = row;
  }
  FOR_EACH (source, question->sources)
    source->weight = has_weight ? source->weight : RATIONAL_ONE;
}

static void add_row_for_each_pair(AvailabilityTask *task) {
  const AvailabilityQuestion *question = &task->question;
  RESERVE(task->pairs.rows, task->pair_count);
  for (uint32_t target = 0; target < question->targets.count; target++)
    FOR_EACH_SOURCE (source, question, &question->targets.items[target])
      add_row(task, (PairRow){NULL, source->at, target, (uint32_t)task->pairs.rows.count,
                              .allowed = NO_RATIONAL, .prefix = question->targets.items[target].prefix});
}

void list_ingresses(AvailabilityRequest *request, Rationals *weights) {
  const Study *study = &request->study;
  Traffic traffic = {study->is_anycast ? view_list(study->destinations) : (SwitchSet){0},
                     view_list(study->sources), NO_PREFIX};
  for (SwitchIndex at = 0; at < study->topology->switches.count; at++) {
    uint32_t count = ingress_count(study->topology, traffic, at);
    if (count)
      PUSH(request->ingresses, {at, rational_fraction(weights, count, 1)});
  }
}

static void choose_ingresses(const PairSources *ingresses, Traffic traffic, AvailabilityQuestion *question) {
  const Topology *topology = question->topology;
  question->sources = (PairSources){.items = ingresses->items, .count = ingresses->count};
  if (traffic.to.count > 1 &&
      traffic.prefix) { // a pair's source may be only the first of its target's switches
    question->sources = (PairSources){0};
    FOR_EACH (source, *ingresses)
      if (!list_has(traffic.to, source->at))
        PUSH(question->sources, *source);
  }
  bool is_named = traffic.to.count || traffic.prefix;
  if (is_named && total_ingress_count(topology, traffic))
    add_target(question, traffic.to, traffic.prefix, 0);
  for (SwitchIndex at = 0; !is_named && at < topology->switches.count; at++)
    if (ingress_count(topology, (Traffic){0}, at) &&
        total_ingress_count(topology, (Traffic){only_switch(&at), traffic.from, NO_PREFIX}))
      add_target(question, only_switch(&at), NO_PREFIX, 0);
}

bool choose_pairs(const AvailabilityRequest *request, AvailabilityTask *task, Rationals *weights) {
  Traffic traffic = {task->destination, view_list(request->study.sources), task->prefix};
  if (request->customers.count)
    choose_customers(&request->customers, traffic, task, weights);
  else if (request->demands.count)
    choose_demands(&request->demands, traffic, &task->question);
  else
    choose_ingresses(&request->ingresses, traffic, &task->question);
  task->pair_count = count_pairs(&task->question);
  if (task->question.lists_pairs && !request->customers.count)
    add_row_for_each_pair(task);
  return task->pair_count;
}

void availability_request_release(AvailabilityRequest *request) {
  FOR_EACH (task, request->tasks) {
    availability_question_release(&task->question);
    availability_release(&task->answer);
    availability_release(&task->shares);
    unsettled_release(&task->unsettled);
    pair_list_release(&task->pairs);
    rational_function_release(&task->formula);
  }
  RELEASE(request->tasks);
  FOR_EACH (risks, request->risks)
    risks_release(risks);
  RELEASE(request->risks);
  risks_release(&request->open_risks);
  formulas_release(&request->formulas);
  RELEASE(request->demands);
  RELEASE(request->customers);
  RELEASE(request->ingresses);
  study_release(&request->study);
}
