// The pass knows the set of sums that can reach each statement. Mostly there is one, and a `cost` becomes a
// plain assignment.
#include "common/netkat/compile/cost_counting.h"

#include "common/base/index_lists.h"

// Before a statement that would have to tell more sums apart, the round ends.
enum { MOST_SUMS = 64 };

typedef uint32_t SumSet; // an interned list of rising indices
enum { ONLY_ZERO };

typedef struct {
  Program program;
  SumSet sums; // after it
} Counted;

typedef struct {
  Programs *programs;
  CostTable *table;
  Interner sets;
  Memo done;
  VECTOR(Counted) results;
} Counter;

static IndexList members_of(const Counter *counter, SumSet set) { return interned_list(&counter->sets, set); }

// Releases the list.
static SumSet set_of_sums(Counter *counter, Handles *sums) {
  qsort(RESERVE(*sums, 1), sums->count, sizeof *sums->items, order_indices);
  size_t kept = 0;
  FOR_EACH (sum, *sums)
    if (!kept || sums->items[kept - 1] != *sum)
      sums->items[kept++] = *sum;
  SumSet set = intern(&counter->sets, sums->items, kept * sizeof *sums->items);
  RELEASE(*sums);
  return set;
}

static Counted add_cost(Counter *counter, Rational amount, SumSet before) {
  Programs *programs = counter->programs;
  CostTable *table = counter->table;
  IndexList sums = members_of(counter, before);
  Handles parts = {0}, after = {0};
  for (size_t i = 0; i < sums.count; i++) {
    Value sum =
        cost_index(table, rational_add(programs->rationals, table->amounts.items[sums.items[i]], amount));
    if (i + 1 < sums.count)
      PUSH(parts, program_test(programs, table->field, sums.items[i]));
    PUSH(parts, program_assign(programs, table->field, sum));
    PUSH(after, (uint32_t)sum);
  }
  Counted counted = {program_case(programs, parts.items, parts.count), set_of_sums(counter, &after)};
  RELEASE(parts);
  return counted;
}

static Counted count_in(Counter *counter, Program program, SumSet before);

static Counted count_in_parts(Counter *counter, const ProgramNode *node, SumSet before) {
  Program *parts = allocate(node->count, sizeof *parts);
  bool is_loop = node->kind == PROGRAM_WHILE || node->kind == PROGRAM_DO_WHILE;
  bool has_arms = !is_loop && node->kind != PROGRAM_SEQUENCE;
  SumSet sums = is_loop ? ONLY_ZERO : before;
  Handles after_arms = {0};
  for (size_t i = 0; i < node->count; i++) {
    Counted part = count_in(counter, node->parts[i], sums);
    parts[i] = part.program;
    bool is_guard = node->kind != PROGRAM_CHOICE && i % 2 == 0 && i + 1 < node->count;
    if (!has_arms)
      sums = part.sums;
    else if (!is_guard)
      APPEND(after_arms, members_of(counter, part.sums));
  }
  Counted counted = {program_rebuild(counter->programs, node, parts),
                     has_arms ? set_of_sums(counter, &after_arms) : sums};
  if (node->kind == PROGRAM_WHILE || (has_arms && program_facts(counter->programs, counted.program).has_loop))
    counted.sums = ONLY_ZERO;
  free(parts);
  return counted;
}

static Counted count_in(Counter *counter, Program program, SumSet before) {
  Programs *programs = counter->programs;
  ProgramFacts facts = program_facts(programs, program);
  if (!facts.has_cost && !facts.has_loop)
    return (Counted){program, before};
  MemoKey key = {program, before, 0};
  uint32_t known = memo_find(&counter->done, key);
  if (known != NO_HANDLE)
    return counter->results.items[known];
  const ProgramNode *node = program_node(programs, program);
  Counted counted;
  if (facts.has_cost && members_of(counter, before).count > MOST_SUMS)
    counted =
        count_in(counter, program_then(programs, program_do_while(programs, SKIP, DROP), program), ONLY_ZERO);
  else if (node->kind == PROGRAM_COST)
    counted = add_cost(counter, (Rational)node->value, before);
  else
    counted = count_in_parts(counter, node, before);
  memo_store(&counter->done, key, (uint32_t)counter->results.count);
  PUSH(counter->results, counted);
  return counted;
}

Program count_costs(Programs *programs, Program program, CostTable *table) {
  Counter counter = {.programs = programs, .table = table};
  uint32_t zero = (uint32_t)cost_index(table, RATIONAL_ZERO);
  intern(&counter.sets, &zero, sizeof zero);
  program = count_in(&counter, program, ONLY_ZERO).program;
  interner_release(&counter.sets);
  memo_release(&counter.done);
  RELEASE(counter.results);
  return program;
}
