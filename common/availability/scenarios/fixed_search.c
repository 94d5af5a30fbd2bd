#include "common/availability/scenarios/fixed_search.h"

#include "common/availability/scenarios/branches.h"
#include "common/availability/scenarios/situations.h"

#include <math.h>

// The search recurses once for each hop and failure of a trip. This many fit a rank's stack.
enum { DEEPEST_RECURSION = 50000 };

struct FixedSearch {
  SearchRules *rules;
  PacketBrancher branching;
  uint32_t *costs; // by risk: how much depth its failure takes
  Situations situations;
  Situation *lost, *counts, *open; // these look at nothing
  Handles facts;                   // a stack, with a rising list for each branch that is being followed
  VECTOR(Situation *) listed;      // for blames: each after all that it leads to
  uint32_t recursion;
};

static int compare_floats(const void *a, const void *b) {
  return ORDER(*(const long double *)a, *(const long double *)b);
}

// A risk of the median probability costs 1, and one as unlikely as two of those costs 2. Finer costs would
// make more depths, and so less sharing.
static uint32_t *depth_costs(const SearchRules *rules) {
  const long double least_unit = 3, largest_unit = 10; // in bits: 1/8 and 1/1024
  size_t count = rules->risks->count;
  long double *bits = allocate(count, sizeof *bits);
  for (size_t risk = 0; risk < count; risk++)
    bits[risk] = fminl(-log2l(amount_value(&rules->arithmetic, rules->fails[risk])), 10 * largest_unit);
  long double *sorted = copy_array(bits, count, sizeof *bits);
  qsort(sorted, count, sizeof *sorted, compare_floats);
  long double unit = count ? fminl(fmaxl(sorted[count / 2], least_unit), largest_unit) : 1;
  uint32_t *costs = allocate(count, sizeof *costs);
  for (size_t risk = 0; risk < count; risk++)
    costs[risk] = (uint32_t)fmaxl(1, roundl(bits[risk] / unit));
  free(sorted);
  free(bits);
  return costs;
}

static Situation *add_end(FixedSearch *search, PacketState end, uint32_t depth, LossRange range) {
  bool is_new;
  Situation *situation =
      find_situation(&search->situations, (PacketPosition){0, end}, depth, NULL, 0, &is_new);
  situation->range = range;
  return situation;
}

FixedSearch *fixed_search_new(SearchRules *rules, const RoutingGraph *graph, SwitchSet target,
                              uint32_t prefix) {
  FixedSearch *search = allocate(1, sizeof *search);
  *search = (FixedSearch){.rules = rules,
                          .branching = {.routes = fixed_routes_to(rules, graph, target, prefix)},
                          .costs = depth_costs(rules),
                          .situations = {.word_count = (rules->risks->count + 63) / 64}};
  search->counts = add_end(search, PACKET_COUNTS, 0, (LossRange){0});
  search->lost = add_end(search, PACKET_LOST, 0, (LossRange){.loss = AMOUNT_ONE});
  search->open = add_end(search, PACKET_LOST, 1, (LossRange){.open = AMOUNT_ONE});
  RESERVE(search->facts, 1);
  return search;
}

void fixed_search_free(FixedSearch *search) {
  if (!search)
    return;
  branching_release(&search->branching);
  free(search->costs);
  situations_release(&search->situations);
  RELEASE(search->facts);
  RELEASE(search->listed);
  free(search);
}

static bool may_go_on(FixedSearch *search) {
  size_t bytes = situations_bytes(&search->situations) + loop_solver_bytes(&search->branching.loops);
  if (search->recursion >= DEEPEST_RECURSION)
    search->rules->stop = STOP_TOO_DEEP;
  return take_step(search->rules, bytes);
}

// The branches of one situation, on top of the stacks.
typedef struct {
  const Situation *situation;
  size_t first, end, first_risk;
  bool is_in_loop;
} SituationStep;

static SituationStep begin_step(FixedSearch *search, const Situation *situation) {
  PacketBrancher *branching = &search->branching;
  SituationStep step = {situation, .first = branching->branches.count, .first_risk = branching->risks.count};
  const Fact *facts = facts_of(&search->situations, situation);
  uint8_t *status = search->rules->status;
  for (size_t i = 0; i < situation->fact_count; i++)
    status[facts[i] >> FACT_BITS] = facts[i] & FACT_IS_DOWN ? RISK_DOWN : RISK_UP;
  step.is_in_loop = branch_at(branching, (PacketPosition){situation->remaining, situation->state});
  for (size_t i = 0; i < situation->fact_count; i++)
    status[facts[i] >> FACT_BITS] = RISK_UNKNOWN;
  step.end = branching->branches.count;
  search->recursion++;
  return step;
}

static void end_step(FixedSearch *search, const SituationStep *step) {
  search->branching.branches.count = step->first;
  search->branching.risks.count = step->first_risk;
  search->recursion--;
}

static Situation *follow(FixedSearch *search, const SituationStep *step, size_t index);

static void solve(FixedSearch *search, Situation *situation) {
  SearchRules *rules = search->rules;
  SituationStep step = begin_step(search, situation);
  for (size_t i = step.first_risk; i < search->branching.risks.count; i++) {
    RiskIndex risk = search->branching.risks.items[i];
    situation->looked_at[risk / 64] |= UINT64_C(1) << risk % 64;
  }
  for (size_t i = step.first; i < step.end && !rules->stop; i++) {
    const Situation *next = follow(search, &step, i);
    Amount probability = search->branching.branches.items[i].probability;
    loss_range_add(&rules->arithmetic, &situation->range, probability, next->range);
    for (size_t word = 0; !is_end(next->state) && word < search->situations.word_count; word++)
      situation->looked_at[word] |= next->looked_at[word];
  }
  end_step(search, &step);
}

// Marks the facts of one kind that the situation asks about. Whether there were any.
static bool mark_facts(Handles *facts, size_t first, const Situation *situation, Fact is_down) {
  bool has_marked = false;
  for (Fact *fact = facts->items + first; fact < facts->items + facts->count; fact++)
    if ((*fact & (FACT_IS_DOWN | FACT_MATTERS)) == is_down && looks_at(situation, *fact >> FACT_BITS)) {
      *fact |= FACT_MATTERS;
      has_marked = true;
    }
  return has_marked;
}

// Takes in the facts from `first` on, until the situation asks about none of the others. Failures go first,
// since they change where the packet looks. The recursion ends because each call has less depth, fewer
// failures, or the same failures and a packet that is further on.
static Situation *situation_for(FixedSearch *search, PacketPosition position, uint32_t depth, size_t first) {
  if (is_end(position.state))
    return position.state == PACKET_LOST ? search->lost : search->counts;
  Handles *facts = &search->facts;
  Situation *situation;
  do {
    bool is_new;
    situation = find_situation(&search->situations, position, depth, facts->items + first,
                               facts->count - first, &is_new);
    if (is_new && may_go_on(search))
      solve(search, situation);
  } while (mark_facts(facts, first, situation, FACT_IS_DOWN) || mark_facts(facts, first, situation, 0));
  return situation;
}

static void insert_fact(Handles *facts, size_t first, Fact fact) {
  size_t place = facts->count++;
  for (; place > first && facts->items[place - 1] > fact; place--)
    facts->items[place] = facts->items[place - 1];
  facts->items[place] = fact;
}

static Situation *follow(FixedSearch *search, const SituationStep *step, size_t index) {
  const ScenarioBranch *branch = &search->branching.branches.items[index];
  RiskFindings findings = findings_of(&search->branching, branch);
  uint32_t cost = findings.ends_down ? search->costs[findings.risks[findings.up_count]] : 0;
  if (cost > step->situation->depth)
    return search->open;
  Handles *facts = &search->facts;
  size_t first = facts->count;
  if (!is_end(branch->next.state)) {
    // A failure in a loop leaves the packet among the same links, so forgetting would gain nothing.
    Fact matters = step->is_in_loop && findings.ends_down ? FACT_MATTERS : 0;
    const Fact *known = facts_of(&search->situations, step->situation);
    RESERVE(*facts, first + step->situation->fact_count + findings.up_count + 1);
    for (size_t i = 0; i < step->situation->fact_count; i++)
      facts->items[facts->count++] = (known[i] & ~(Fact)FACT_MATTERS) | matters;
    for (size_t i = 0; i < findings.up_count + findings.ends_down; i++)
      insert_fact(facts, first,
                  findings.risks[i] << FACT_BITS | matters | (i == findings.up_count ? FACT_IS_DOWN : 0));
  }
  Situation *situation = situation_for(search, branch->next, step->situation->depth - cost, first);
  facts->count = first;
  return situation;
}

static Situation *root_of(FixedSearch *search, SwitchIndex source, uint32_t depth) {
  PacketPosition start = {search->rules->limit, state_at_ingress(&search->branching.routes, source)};
  return situation_for(search, start, depth, 0);
}

LossRange fixed_loss_range(FixedSearch *search, SwitchIndex source, uint32_t depth) {
  return root_of(search, source, depth)->range;
}

static bool has_blames(const Situation *situation) {
  return !is_end(situation->state) &&
         !(amount_is_zero(situation->range.loss) && amount_is_zero(situation->range.open));
}

// Situations do not keep their branches, which would take several times the memory, so these are found again.
static void list_below(FixedSearch *search, Situation *situation) {
  if (situation->is_listed || !has_blames(situation) || !may_go_on(search))
    return;
  situation->is_listed = true;
  situation->flow = (Amount){0};
  SituationStep step = begin_step(search, situation);
  for (size_t i = step.first; i < step.end; i++)
    list_below(search, follow(search, &step, i));
  end_step(search, &step);
  PUSH(search->listed, situation);
}

void weigh_fixed_source(FixedSearch *search, SwitchIndex source, uint32_t depth, Amount weight) {
  Situation *root = root_of(search, source, depth);
  list_below(search, root);
  root->flow = amount_add(&search->rules->arithmetic, root->flow, weight);
}

void blame_fixed(FixedSearch *search, Blame *blames) {
  Arithmetic *arithmetic = &search->rules->arithmetic;
  while (search->listed.count && may_go_on(search)) {
    Situation *situation = POP(search->listed);
    situation->is_listed = false;
    SituationStep step = begin_step(search, situation);
    for (size_t i = step.first; i < step.end; i++) {
      Situation *next = follow(search, &step, i);
      const ScenarioBranch *branch = &search->branching.branches.items[i];
      Amount flow = amount_multiply(arithmetic, situation->flow, branch->probability);
      blame_branch(arithmetic, blames, findings_of(&search->branching, branch), flow, next->range);
      if (next->is_listed)
        next->flow = amount_add(arithmetic, next->flow, flow);
    }
    end_step(search, &step);
  }
}
