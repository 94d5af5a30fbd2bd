#include "common/availability/scenarios/enclave_search.h"

#include "common/routing/enclaves.h"

// Sources whose depths differ by less than this share a search of the gates.
enum { DEPTH_STEP = 4 };

// A leaf in which the gates are shut. Its findings are the risks that are down, and then those that are up.
typedef struct {
  Amount probability;
  long double likelihood;
  uint32_t first_finding, down_count, up_count;
} ShutScenario;

typedef struct {
  RiskIndex risk;
  Amount open;
} OpenBlame;

typedef struct {
  uint32_t area, depth;
  VECTOR(ShutScenario) scenarios; // likeliest first
  Handles findings;
  Amount open;
  VECTOR(OpenBlame) open_blames; // the part of it in which each risk is down
  long double likeliest_open;
} GateSearch;

struct EnclaveSearches {
  Rerouting *rerouting;
  Enclave **enclaves; // by area; NULL until a source is there
  VECTOR(GateSearch) gates;
  const Enclave *enclave; // of the present source
  Handles ups;
};

EnclaveSearches *enclave_searches_new(Rerouting *rerouting) {
  EnclaveSearches *searches = allocate(1, sizeof *searches);
  *searches = (EnclaveSearches){
      rerouting, .enclaves = allocate_zeroed(rerouting->rules->topology->igp->area_count, sizeof(Enclave *))};
  return searches;
}

void enclave_searches_free(EnclaveSearches *searches) {
  if (!searches)
    return;
  for (uint32_t area = 0; area < searches->rerouting->rules->topology->igp->area_count; area++) {
    if (searches->enclaves[area])
      RELEASE(searches->enclaves[area]->gates);
    free(searches->enclaves[area]);
  }
  FOR_EACH (gates, searches->gates) {
    RELEASE(gates->scenarios);
    RELEASE(gates->findings);
    RELEASE(gates->open_blames);
  }
  RELEASE(searches->gates);
  RELEASE(searches->ups);
  free(searches->enclaves);
  free(searches);
}

// Adds the latest support to the relevant risks, of which those from `first` on are this scenario's.
static void add_support(Rerouting *rerouting, size_t first) {
  SearchRules *rules = rerouting->rules;
  for (size_t i = first; i < rerouting->relevant_risks.count; i++)
    rules->status[rerouting->relevant_risks.items[i]] = RISK_UP;
  list_unknown_among(rules, view_list(rerouting->support), &rerouting->relevant_risks);
  forget_risks(rules, &rerouting->relevant_risks, first);
  rules->effort += rerouting->support.count;
}

static bool has_path_to_gate(const ReroutedSearch *search, size_t first) {
  const EnclaveSearches *searches = search->context;
  Rerouting *rerouting = searches->rerouting;
  rerouting->support.count = 0;
  bool has_path = reaches_gate(&rerouting->routes, searches->enclave, search->source, &rerouting->support);
  rerouting->relevant_risks.count = has_path ? rerouting->relevant_risks.count : first;
  add_support(rerouting, first);
  return has_path;
}

static Amount find_cut_off(const ReroutedSearch *search) {
  const EnclaveSearches *searches = search->context;
  return has_path_to_gate(search, searches->rerouting->relevant_risks.count) ? (Amount){0} : AMOUNT_ONE;
}

static Amount find_loss_with_path(const ReroutedSearch *search) {
  Rerouting *rerouting = ((const EnclaveSearches *)search->context)->rerouting;
  size_t first = rerouting->relevant_risks.count;
  Amount loss = rerouted_loss(rerouting, search->source);
  return amount_is_zero(loss) || has_path_to_gate(search, first) ? loss : (Amount){0};
}

static Amount find_shut_gates(const ReroutedSearch *search) {
  const EnclaveSearches *searches = search->context;
  Rerouting *rerouting = searches->rerouting;
  rerouting->support.count = 0;
  bool are_open = are_gates_open(&rerouting->routes, searches->enclave, &rerouting->support);
  add_support(rerouting, rerouting->relevant_risks.count);
  return are_open ? (Amount){0} : AMOUNT_ONE;
}

static void note_shut_gates(const ReroutedSearch *search, Amount probability) {
  EnclaveSearches *searches = search->context;
  Rerouting *rerouting = searches->rerouting;
  GateSearch *gates = &LAST(searches->gates);
  searches->ups.count = 0;
  FOR_EACH (risk, rerouting->relevant_risks)
    if (rerouting->rules->status[*risk] == RISK_UP)
      PUSH(searches->ups, *risk);
  sort_into_set(&searches->ups);
  PUSH(gates->scenarios, {probability, amount_value(&rerouting->rules->arithmetic, probability),
                          (uint32_t)gates->findings.count, (uint32_t)event_count(rerouting->state),
                          (uint32_t)searches->ups.count});
  for (size_t event = 0; event < event_count(rerouting->state); event++)
    PUSH(gates->findings, failed_risk(rerouting->state, event));
  APPEND(gates->findings, searches->ups);
  take_step(rerouting->rules,
            gates->findings.capacity * sizeof(RiskIndex) + gates->scenarios.capacity * sizeof(ShutScenario));
}

static int likeliest_first(const void *first, const void *second) {
  const ShutScenario *a = first, *b = second;
  return a->likelihood != b->likelihood ? ORDER(b->likelihood, a->likelihood)
                                        : ORDER(a->first_finding, b->first_finding);
}

// Each scenario costs every source a visit. The least likely are left open, as long as they add less than the
// search has left open itself.
static void drop_unlikely(Arithmetic *arithmetic, GateSearch *gates, Blame *blames) {
  qsort(RESERVE(gates->scenarios, 1), gates->scenarios.count, sizeof(ShutScenario), likeliest_first);
  long double room = amount_value(arithmetic, gates->open);
  while (gates->scenarios.count && (room -= LAST(gates->scenarios).likelihood) > 0) {
    ShutScenario dropped = POP(gates->scenarios);
    gates->open = amount_add(arithmetic, gates->open, dropped.probability);
    for (uint32_t i = 0; blames && i < dropped.down_count; i++) {
      Blame *blame = &blames[gates->findings.items[dropped.first_finding + i]];
      blame->open_if_down = amount_add(arithmetic, blame->open_if_down, dropped.probability);
    }
  }
}

static const GateSearch *search_gates(EnclaveSearches *searches, const ReroutedSearch *own) {
  uint32_t depth = (own->depth + DEPTH_STEP - 1) / DEPTH_STEP * DEPTH_STEP;
  FOR_EACH (known, searches->gates)
    if (known->area == searches->enclave->area && known->depth == depth)
      return known;
  SearchRules *rules = searches->rerouting->rules;
  uint64_t steps = rules->steps; // these shape later jobs, so they must not depend on what has been kept
  PUSH(searches->gates, {.area = searches->enclave->area, .depth = depth});
  GateSearch *gates = &LAST(searches->gates);
  Blame *blames = own->blames ? allocate_zeroed(rules->risks->count, sizeof *blames) : NULL;
  ReroutedSearch search = {NO_SWITCH,  depth,           {0, 1},          blames,
                           AMOUNT_ONE, find_shut_gates, note_shut_gates, .context = searches};
  gates->open = rerouted_loss_range(searches->rerouting, &search, AMOUNT_ONE, &gates->likeliest_open).open;
  drop_unlikely(&rules->arithmetic, gates, blames);
  for (RiskIndex risk = 0; blames && risk < rules->risks->count; risk++)
    if (!amount_is_zero(blames[risk].open_if_down))
      PUSH(gates->open_blames, {risk, blames[risk].open_if_down});
  free(blames);
  rules->steps = steps;
  return gates;
}

static LossRange follow_in_scenario(EnclaveSearches *searches, const ReroutedSearch *search,
                                    const RiskIndex *findings, const ShutScenario *scenario,
                                    long double *likeliest_open) {
  Rerouting *rerouting = searches->rerouting;
  SearchRules *rules = rerouting->rules;
  uint32_t count = scenario->down_count + scenario->up_count;
  for (uint32_t i = 0; i < count; i++)
    rules->status[findings[i]] = i < scenario->down_count ? RISK_DOWN : RISK_UP;
  for (uint32_t i = 0; i < scenario->down_count; i++)
    reroute_without(rerouting, findings[i]);
  LossRange range = rerouted_loss_range(rerouting, search, scenario->probability, likeliest_open);
  while (event_count(rerouting->state))
    link_state_restore(rerouting->state);
  for (uint32_t i = 0; i < count; i++) {
    rules->status[findings[i]] = RISK_UNKNOWN;
    bool is_down = i < scenario->down_count;
    if (search->blames)
      blame_branch(&rules->arithmetic, search->blames, (RiskFindings){findings + i, !is_down, is_down},
                   search->weight, range);
  }
  return range;
}

static const Enclave *find_enclave(EnclaveSearches *searches, SwitchIndex source) {
  Routes *routes = &searches->rerouting->routes;
  uint32_t area = only_area_of(routes, source);
  if (area == NO_HANDLE)
    return NULL;
  if (!searches->enclaves[area])
    *(searches->enclaves[area] = allocate(1, sizeof(Enclave))) = enclave_of(routes, area);
  const Enclave *enclave = searches->enclaves[area];
  return enclave->gates.count && !list_has(view_list(enclave->gates), source) ? enclave : NULL;
}

LossRange loss_range_by_enclave(EnclaveSearches *searches, const ReroutedSearch *search,
                                long double *likeliest_open) {
  Rerouting *rerouting = searches->rerouting;
  Arithmetic *arithmetic = &rerouting->rules->arithmetic;
  if (!(searches->enclave = find_enclave(searches, search->source)))
    return rerouted_loss_range(rerouting, search, AMOUNT_ONE, likeliest_open);
  ReroutedSearch part = *search;
  part.context = searches;
  part.find_loss = find_cut_off;
  LossRange sum = rerouted_loss_range(rerouting, &part, AMOUNT_ONE, likeliest_open);
  const GateSearch *gates = search_gates(searches, search);
  part.find_loss = find_loss_with_path;
  part.share = (Share){0, 1};
  for (size_t i = search->share.index; i < gates->scenarios.count && !rerouting->rules->stop;
       i += search->share.count) {
    const ShutScenario *scenario = &gates->scenarios.items[i];
    loss_range_add(arithmetic, &sum, AMOUNT_ONE,
                   follow_in_scenario(searches, &part, gates->findings.items + scenario->first_finding,
                                      scenario, likeliest_open));
  }
  if (search->share.index)
    return sum;
  sum.open = amount_add(arithmetic, sum.open, gates->open);
  *likeliest_open = gates->likeliest_open > *likeliest_open ? gates->likeliest_open : *likeliest_open;
  FOR_EACH (blame, gates->open_blames)
    amount_add_product(arithmetic, &search->blames[blame->risk].open_if_down, search->weight, blame->open);
  return sum;
}
