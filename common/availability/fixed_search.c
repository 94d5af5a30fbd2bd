#include "common/availability/fixed_search.h"

#include "common/availability/branches.h"

#include <math.h>
#include <string.h>

// The search recurses once for each hop and failure of a trip. This many fit a rank's stack.
enum { DEEPEST_RECURSION = 50000 };

// What is known of a risk: its index, shifted over these bits, so that facts sort by risk.
typedef uint32_t Fact;
enum { FACT_IS_DOWN = 1, FACT_MATTERS = 2, FACT_BITS = 2 };

// A packet's position, the depth that is left, and the facts that matter. It is interned as it stands.
typedef struct {
  uint64_t remaining[2];
  PacketState state;
  uint32_t depth;
  Fact facts[];
} Situation;

typedef struct {
  LossRange range;
  Amount flow; // while blames are found: the weighted probability of getting here
  uint32_t situation;
  bool is_listed;
  uint64_t looked_at[]; // a bit for each risk that is asked about here or below
} Node;

struct FixedSearch {
  Terms *terms;
  Branching branching;
  uint32_t *costs; // by risk: how much depth its failure takes
  size_t word_count;
  Interner situations;
  VECTOR(Node *) nodes; // by situation
  Arena arena;
  Node *lost, *counts, *open;
  Handles facts; // a stack, with a sorted list for each branch that is being followed
  Handles key;
  VECTOR(Node *) listed; // each after all that it leads to
  uint32_t recursion;
};

static Node *new_node(FixedSearch *search, LossRange range) {
  size_t size = sizeof(Node) + search->word_count * sizeof(uint64_t);
  char *block = arena_allocate(&search->arena, size + _Alignof(Node) - sizeof(uint64_t));
  Node *node = memset(block + (uintptr_t)block % _Alignof(Node), 0, size);
  node->range = range;
  node->situation = NO_HANDLE;
  return node;
}

static int compare_floats(const void *a, const void *b) {
  return ORDER(*(const long double *)a, *(const long double *)b);
}

// A risk of the median probability costs 1, and one as unlikely as two of those costs 2. Finer costs would
// make more depths, and so less sharing.
static uint32_t *depth_costs(const Terms *terms) {
  const long double least_unit = 3, largest_unit = 10; // in bits: 1/8 and 1/1024
  size_t count = terms->risks->count;
  long double *bits = allocate(count, sizeof *bits);
  for (size_t risk = 0; risk < count; risk++)
    bits[risk] = fminl(-log2l(amount_value(&terms->arithmetic, terms->fails[risk])), 10 * largest_unit);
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

FixedSearch *fixed_search_new(Terms *terms, const RoutingGraph *graph, SwitchSet target) {
  FixedSearch *search = allocate(1, sizeof *search);
  *search = (FixedSearch){.terms = terms,
                          .branching = {.routes = fixed_routes_to(terms, graph, target)},
                          .costs = depth_costs(terms),
                          .word_count = (terms->risks->count + 63) / 64};
  search->lost = new_node(search, (LossRange){.loss = AMOUNT_ONE});
  search->counts = new_node(search, (LossRange){0});
  search->open = new_node(search, (LossRange){.open = AMOUNT_ONE});
  return search;
}

void fixed_search_free(FixedSearch *search) {
  if (!search)
    return;
  branching_release(&search->branching);
  free(search->costs);
  interner_release(&search->situations);
  RELEASE(search->nodes);
  arena_release(&search->arena);
  RELEASE(search->facts);
  RELEASE(search->key);
  RELEASE(search->listed);
  free(search);
}

static size_t bytes_held(const FixedSearch *search) {
  // Two pointers and a slot for each node, in tables that double.
  size_t tables = search->nodes.count * 6 * sizeof(void *);
  return search->arena.total + search->situations.arena.total + tables +
         loop_solver_bytes(&search->branching.loops);
}

// The branches of one node, on top of the stacks.
typedef struct {
  const Situation *situation;
  size_t fact_count;
  size_t first, end, first_risk;
} Step;

static Step begin_step(FixedSearch *search, const Node *node) {
  Branching *branching = &search->branching;
  const Situation *situation = interned_bytes(&search->situations, node->situation);
  size_t count = (interned_size(&search->situations, node->situation) - sizeof *situation) / sizeof(Fact);
  Step step = {situation, count, branching->branches.count, 0, branching->risks.count};
  uint8_t *status = search->terms->status;
  for (size_t i = 0; i < count; i++)
    status[situation->facts[i] >> FACT_BITS] = situation->facts[i] & FACT_IS_DOWN ? RISK_DOWN : RISK_UP;
  Position position = {.state = situation->state};
  memcpy(&position.remaining, situation->remaining, sizeof position.remaining);
  branch_at(branching, position);
  for (size_t i = 0; i < count; i++)
    status[situation->facts[i] >> FACT_BITS] = RISK_UNKNOWN;
  step.end = branching->branches.count;
  search->recursion++;
  return step;
}

static void end_step(FixedSearch *search, const Step *step) {
  search->branching.branches.count = step->first;
  search->branching.risks.count = step->first_risk;
  search->recursion--;
}

static Node *follow(FixedSearch *search, const Step *step, size_t index);

static void solve(FixedSearch *search, Node *node) {
  Terms *terms = search->terms;
  if (!take_step(terms, search->recursion < DEEPEST_RECURSION ? bytes_held(search) : SIZE_MAX))
    return;
  Step step = begin_step(search, node);
  for (size_t i = step.first_risk; i < search->branching.risks.count; i++) {
    RiskIndex risk = search->branching.risks.items[i];
    node->looked_at[risk / 64] |= UINT64_C(1) << risk % 64;
  }
  for (size_t i = step.first; i < step.end && !terms->has_stopped; i++) {
    const Node *next = follow(search, &step, i);
    Amount probability = search->branching.branches.items[i].probability;
    loss_range_add(&terms->arithmetic, &node->range, probability, next->range);
    for (size_t word = 0; next->situation != NO_HANDLE && word < search->word_count; word++)
      node->looked_at[word] |= next->looked_at[word];
  }
  end_step(search, &step);
}

// The node that knows those of the facts from `first` on that are marked as mattering.
static Node *node_knowing(FixedSearch *search, Position position, uint32_t depth, size_t first) {
  RESERVE(search->key, sizeof(Situation) / sizeof(Fact) + search->facts.count - first);
  Situation *key = (Situation *)search->key.items;
  memcpy(key->remaining, &position.remaining, sizeof key->remaining);
  key->state = position.state;
  key->depth = depth;
  size_t count = 0;
  for (size_t i = first; i < search->facts.count; i++)
    if (search->facts.items[i] & FACT_MATTERS)
      key->facts[count++] = search->facts.items[i];
  uint32_t situation = intern(&search->situations, key, sizeof *key + count * sizeof(Fact));
  if (situation < search->nodes.count)
    return search->nodes.items[situation];
  Node *node = new_node(search, (LossRange){0});
  node->situation = situation;
  PUSH(search->nodes, node);
  solve(search, node);
  return node;
}

// Marks the facts of one kind that the node asked about. Whether there were any.
static bool mark_facts(FixedSearch *search, size_t first, const Node *node, Fact is_down) {
  bool has_marked = false;
  for (Fact *fact = search->facts.items + first; fact < search->facts.items + search->facts.count; fact++) {
    RiskIndex risk = *fact >> FACT_BITS;
    if ((*fact & (FACT_IS_DOWN | FACT_MATTERS)) == is_down && node->looked_at[risk / 64] >> risk % 64 & 1) {
      *fact |= FACT_MATTERS;
      has_marked = true;
    }
  }
  return has_marked;
}

// Starts from knowing nothing, and takes in facts until the node asks about none of the others. Failures go
// first, since they change where the packet looks. The recursion ends because each call has less depth,
// fewer failures, or the same failures and a packet that is further on.
static Node *node_for(FixedSearch *search, Position position, uint32_t depth, size_t first) {
  if (is_end(position.state))
    return position.state == PACKET_LOST ? search->lost : search->counts;
  Node *node;
  do
    node = node_knowing(search, position, depth, first);
  while (mark_facts(search, first, node, FACT_IS_DOWN) || mark_facts(search, first, node, 0));
  return node;
}

static void insert_fact(Handles *facts, size_t first, Fact fact) {
  size_t place = facts->count++;
  for (; place > first && facts->items[place - 1] > fact; place--)
    facts->items[place] = facts->items[place - 1];
  facts->items[place] = fact;
}

static Node *follow(FixedSearch *search, const Step *step, size_t index) {
  const Branch *branch = &search->branching.branches.items[index];
  Findings findings = findings_of(&search->branching, branch);
  uint32_t cost = findings.ends_down ? search->costs[findings.risks[findings.up_count]] : 0;
  if (cost > step->situation->depth)
    return search->open;
  Handles *facts = &search->facts;
  size_t first = facts->count;
  if (!is_end(branch->next.state)) {
    RESERVE(*facts, first + step->fact_count + findings.up_count + 1);
    for (size_t i = 0; i < step->fact_count; i++)
      facts->items[facts->count++] = step->situation->facts[i] & ~(Fact)FACT_MATTERS;
    for (size_t i = 0; i < findings.up_count + findings.ends_down; i++)
      insert_fact(facts, first, findings.risks[i] << FACT_BITS | (i == findings.up_count ? FACT_IS_DOWN : 0));
  }
  Node *node = node_for(search, branch->next, step->situation->depth - cost, first);
  facts->count = first;
  return node;
}

static Node *root_of(FixedSearch *search, SwitchIndex source, uint32_t depth) {
  RESERVE(search->facts, 1);
  Position start = {search->terms->limit, state_at_ingress(&search->branching.routes, source)};
  return node_for(search, start, depth, 0);
}

LossRange fixed_loss_range(FixedSearch *search, SwitchIndex source, uint32_t depth) {
  return root_of(search, source, depth)->range;
}

static bool has_blames(const Node *node) {
  return node->situation != NO_HANDLE &&
         !(amount_is_zero(node->range.loss) && amount_is_zero(node->range.open));
}

// Nodes do not keep their branches, which would take several times the memory, so these are found again.
static void list_below(FixedSearch *search, Node *node) {
  if (node->is_listed || !has_blames(node) || !take_step(search->terms, bytes_held(search)))
    return;
  node->is_listed = true;
  node->flow = (Amount){0};
  Step step = begin_step(search, node);
  for (size_t i = step.first; i < step.end; i++)
    list_below(search, follow(search, &step, i));
  end_step(search, &step);
  PUSH(search->listed, node);
}

void weigh_fixed_source(FixedSearch *search, SwitchIndex source, uint32_t depth, Amount weight) {
  Node *root = root_of(search, source, depth);
  list_below(search, root);
  root->flow = amount_add(&search->terms->arithmetic, root->flow, weight);
}

void blame_fixed(FixedSearch *search, Blame *blames) {
  Arithmetic *arithmetic = &search->terms->arithmetic;
  while (search->listed.count && take_step(search->terms, bytes_held(search))) {
    Node *node = POP(search->listed);
    node->is_listed = false;
    Step step = begin_step(search, node);
    for (size_t i = step.first; i < step.end; i++) {
      Node *next = follow(search, &step, i);
      const Branch *branch = &search->branching.branches.items[i];
      Amount flow = amount_multiply(arithmetic, node->flow, branch->probability);
      blame_branch(arithmetic, blames, findings_of(&search->branching, branch), flow, next->range);
      if (next->is_listed)
        next->flow = amount_add(arithmetic, next->flow, flow);
    }
    end_step(search, &step);
  }
}
