// As in elimination.c, nothing is subtracted: a state's pivot is the sum of what leaves it. Two states are
// neighbours if either leads to the other, so the weight from one to the other may be 0.
//
// Numbers are plain long doubles. All are sums and products of numbers that are checked to be far from
// underflow, or else the component is left to the general method.
#include "common/markov/peeling.h"

#include "common/base/tuning.h"

#include <string.h>

// The hub of a star has a longer list of neighbours than this, and only gets searched.
enum { LONGEST_LIST = 64 };
#define SMALLEST_FACTOR 0x1p-4000L

typedef struct {
  uint32_t first, count, room; // in the arrays of neighbours
} List;

typedef struct {
  uint32_t size;
  size_t width; // the leak, and then the sides
  List *lists;
  Handles neighbours;
  VECTOR(long double) weights; // to those neighbours; over the pivot, once the state is eliminated
  long double *columns;        // `width` for each state; over the pivot likewise
  Handles order;
  bool has_given_up;
} Peeling;

static void move_list(Peeling *peeling, List *list, uint32_t room) {
  size_t first = peeling->neighbours.count;
  uint32_t *neighbours = RESERVE(peeling->neighbours, first + room);
  long double *weights = RESERVE(peeling->weights, first + room);
  memcpy(neighbours + first, neighbours + list->first, list->count * sizeof *neighbours);
  memcpy(weights + first, weights + list->first, list->count * sizeof *weights);
  peeling->neighbours.count += room;
  peeling->has_given_up |= room > LONGEST_LIST;
  list->first = (uint32_t)first;
  list->room = room;
}

// Adds it, with weight 0, if it is not there.
static inline uint32_t entry_for(Peeling *peeling, uint32_t state, uint32_t neighbour) {
  List *list = &peeling->lists[state];
  for (uint32_t entry = list->first; entry < list->first + list->count; entry++)
    if (peeling->neighbours.items[entry] == neighbour)
      return entry;
  if (list->count == list->room)
    move_list(peeling, list, 2 * list->room);
  uint32_t entry = list->first + list->count++;
  peeling->neighbours.items[entry] = neighbour;
  peeling->weights.items[entry] = 0;
  return entry;
}

static inline long double checked(Peeling *peeling, long double factor) {
  peeling->has_given_up |= factor < SMALLEST_FACTOR && factor != 0;
  return factor;
}

static inline long double plain(Peeling *peeling, const Real *number) {
  peeling->has_given_up |= number->scale != 0;
  return number->mantissa;
}

static void load(Peeling *peeling, const Block *block, Sides sides) {
  enum { FIRST_ROOM = 4 };
  const size_t *starts = block->pattern.starts.items;
  peeling->neighbours.count = (size_t)FIRST_ROOM * peeling->size;
  RESERVE(peeling->neighbours, 2 * peeling->neighbours.count);
  RESERVE(peeling->weights, 2 * peeling->neighbours.count);
  for (uint32_t state = 0; state < peeling->size; state++)
    peeling->lists[state] = (List){FIRST_ROOM * state, .room = FIRST_ROOM};
  for (uint32_t state = 0; state < peeling->size && !peeling->has_given_up; state++) {
    long double *columns = peeling->columns + state * peeling->width;
    columns[0] = plain(peeling, &block->leaks.items[state]);
    for (size_t side = 0; side < sides.count; side++)
      columns[1 + side] = plain(peeling, &sides.items[side * peeling->size + state]);
    for (size_t i = starts[state]; i < starts[state + 1] && !peeling->has_given_up; i++) {
      entry_for(peeling, block->pattern.columns.items[i], state);
      uint32_t entry = entry_for(peeling, state, block->pattern.columns.items[i]);
      peeling->weights.items[entry] += plain(peeling, &block->weights.items[i]);
    }
  }
}

// Returns the weight that it had.
static long double remove_neighbour(Peeling *peeling, uint32_t state, uint32_t neighbour) {
  uint32_t entry = entry_for(peeling, state, neighbour);
  uint32_t last = peeling->lists[state].first + --peeling->lists[state].count;
  long double weight = peeling->weights.items[entry];
  peeling->neighbours.items[entry] = peeling->neighbours.items[last];
  peeling->weights.items[entry] = peeling->weights.items[last];
  return weight;
}

static void eliminate(Peeling *peeling, uint32_t state) {
  List list = peeling->lists[state];
  uint32_t end = list.first + list.count;
  long double *columns = peeling->columns + state * peeling->width;
  long double pivot = columns[0];
  for (uint32_t entry = list.first; entry < end; entry++)
    pivot += peeling->weights.items[entry];
  peeling->has_given_up |= pivot < SMALLEST_FACTOR;
  long double reciprocal = 1 / pivot;
  for (uint32_t entry = list.first; entry < end; entry++)
    peeling->weights.items[entry] = checked(peeling, peeling->weights.items[entry] * reciprocal);
  for (size_t column = 0; column < peeling->width; column++)
    columns[column] = checked(peeling, columns[column] * reciprocal);
  for (uint32_t from = list.first; from < end; from++) {
    uint32_t source = peeling->neighbours.items[from];
    long double entering = checked(peeling, remove_neighbour(peeling, source, state));
    for (uint32_t to = list.first; to < end; to++)
      if (to != from) {
        uint32_t entry = entry_for(peeling, source, peeling->neighbours.items[to]);
        peeling->weights.items[entry] += entering * peeling->weights.items[to];
      }
    for (size_t column = 0; column < peeling->width; column++)
      peeling->columns[source * peeling->width + column] += entering * columns[column];
  }
  PUSH(peeling->order, state);
}

// Passes over the states that remain, and allows more neighbours once a pass finds few.
static bool eliminate_all(Peeling *peeling) {
  enum { FEW = 8 }; // one in this many
  uint32_t *remaining = allocate(peeling->size, sizeof *remaining);
  uint32_t count = peeling->size;
  for (uint32_t state = 0; state < count; state++)
    remaining[state] = state;
  for (uint32_t most = 2; count && most <= MOST_PEELED_NEIGHBOURS && !peeling->has_given_up;) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
      if (peeling->lists[remaining[i]].count <= most && !peeling->has_given_up)
        eliminate(peeling, remaining[i]);
      else
        remaining[kept++] = remaining[i];
    most += (size_t)(count - kept) * FEW <= count;
    count = kept;
  }
  free(remaining);
  return !count && !peeling->has_given_up;
}

static void substitute(Peeling *peeling) {
  for (size_t rank = peeling->order.count; rank--;) {
    uint32_t state = peeling->order.items[rank];
    List list = peeling->lists[state];
    for (size_t column = 1; column < peeling->width; column++) {
      long double sum = peeling->columns[state * peeling->width + column];
      for (uint32_t entry = list.first; entry < list.first + list.count; entry++)
        sum += peeling->weights.items[entry] *
               peeling->columns[peeling->neighbours.items[entry] * peeling->width + column];
      peeling->columns[state * peeling->width + column] = checked(peeling, sum);
      peeling->has_given_up |= sum > 1 / SMALLEST_FACTOR;
    }
  }
}

bool solve_by_peeling(const Block *block, Sides sides) {
  // A mesh has twice as many entries, and fills in. Beyond the size, the attempt would cost much memory.
  enum { MOST_ENTRIES_FOR_TWO_STATES = 7, MOST_SIDES = 8, MOST_STATES = 1 << 20 };
  uint32_t size = block->pattern.size;
  if (block->is_transposed || sides.count > MOST_SIDES || size > MOST_STATES ||
      (size > MOST_PEELED_NEIGHBOURS &&
       2 * block->pattern.columns.count > (size_t)MOST_ENTRIES_FOR_TWO_STATES * size))
    return false;
  Peeling peeling = {size, sides.count + 1, .lists = allocate(size, sizeof(List)),
                     .columns = allocate(size * (sides.count + 1), sizeof(long double))};
  RESERVE(peeling.order, size);
  load(&peeling, block, sides);
  bool is_solved = !peeling.has_given_up && eliminate_all(&peeling);
  if (is_solved)
    substitute(&peeling);
  is_solved &= !peeling.has_given_up;
  for (size_t side = 0; is_solved && side < sides.count; side++)
    for (uint32_t state = 0; state < size; state++)
      sides.items[side * size + state] = real_make(peeling.columns[state * peeling.width + 1 + side], 0);
  free(peeling.lists);
  free(peeling.columns);
  RELEASE(peeling.neighbours);
  RELEASE(peeling.weights);
  RELEASE(peeling.order);
  return is_solved;
}
