// Tarjan's algorithm with an explicit stack. The same search gathers each component's fate: the one
// exit that it reaches, or none, or several.
#include "common/markov/components.h"

#include "common/base/tuning.h"

// An open state's place is OPEN plus its depth in `open`, which serves as Tarjan's index.
enum { OPEN = 1 << 30, UNSEEN = OPEN - 1 };
enum { MOST_STATES = OPEN / 4 };
enum { NO_EXIT, SEVERAL_EXITS };

typedef struct {
  uint32_t depth, lowest, fate;
  uint32_t next; // within the state's row
} Visit;

typedef struct {
  const Rows *rows;
  bool skips_certain;
  Components found;
  Handles open;
  VECTOR(Visit) path;
} Search;

static void begin_visit(Search *search, uint32_t state) {
  uint32_t depth = (uint32_t)search->open.count;
  search->found.places[state] = OPEN + depth;
  PUSH(search->open, state);
  // The successors of one state are mostly numbered together, so the search soon comes to this one.
  if (state + PREFETCHED_STATES < search->rows->ends.count)
    prefetch_row(search->rows, state + PREFETCHED_STATES);
  PUSH(search->path, (Visit){depth, depth, NO_EXIT, 0});
}

static uint32_t join_fates(uint32_t a, uint32_t b) {
  if (a == NO_EXIT || a == b)
    return b;
  return b == NO_EXIT ? a : SEVERAL_EXITS;
}

static void note_exit(Components *found, uint32_t exit) {
  uint32_t number = exit - EXIT;
  if (number >= found->exit_count)
    found->exit_count = number + 1;
  if (number < found->lowest_exit)
    found->lowest_exit = number;
}

// Returns the first successor that is still unseen, or NO_HANDLE.
static uint32_t scan_successors(Search *search, Visit *visit) {
  Row row = row_at(search->rows, search->open.items[visit->depth]);
  Visit now = *visit;
  uint32_t unseen = NO_HANDLE;
  while (now.next < row.count && unseen == NO_HANDLE) {
    uint32_t target = row.items[now.next++].target;
    uint32_t place = place_of(&search->found, target);
    if (place < UNSEEN) {
      now.fate = SEVERAL_EXITS;
    } else if (place == UNSEEN) {
      unseen = target;
    } else if (is_exit(place)) {
      note_exit(&search->found, place);
      now.fate = join_fates(now.fate, place);
    } else if (place - OPEN < now.lowest) {
      now.lowest = place - OPEN;
    }
  }
  *visit = now;
  return unseen;
}

static void close_component(Search *search, Visit *root) {
  Components *found = &search->found;
  if (root->fate == NO_EXIT) {
    root->fate = LOSS_EXIT;
    note_exit(found, LOSS_EXIT);
  }
  bool is_skipped = search->skips_certain && is_exit(root->fate);
  while (search->open.count > root->depth) {
    uint32_t state = POP(search->open);
    found->places[state] = is_skipped ? root->fate : (uint32_t)found->states.count;
    if (!is_skipped)
      PUSH(found->states, state);
  }
  if (!is_skipped)
    PUSH(found->ends, (uint32_t)found->states.count);
}

static void end_visit(Search *search) {
  Visit visit = POP(search->path);
  if (visit.lowest == visit.depth)
    close_component(search, &visit);
  if (!search->path.count)
    return;
  Visit *parent = &LAST(search->path);
  parent->fate = join_fates(parent->fate, visit.fate);
  if (visit.lowest < parent->lowest)
    parent->lowest = visit.lowest;
}

static Components search_from(const Rows *rows, States roots, bool skips_certain) {
  size_t count = rows->ends.count;
  Search search = {.rows = rows, .skips_certain = skips_certain, .found.lowest_exit = NO_HANDLE};
  search.found.places = allocate(count, sizeof(uint32_t));
  for (size_t state = 0; state < count; state++)
    search.found.places[state] = UNSEEN;
  for (size_t i = 0; i < roots.count; i++) {
    if (search.found.places[roots.items[i]] == UNSEEN)
      begin_visit(&search, roots.items[i]);
    while (search.path.count) {
      uint32_t unseen = scan_successors(&search, &LAST(search.path));
      if (unseen == NO_HANDLE)
        end_visit(&search);
      else
        begin_visit(&search, unseen);
    }
  }
  RELEASE(search.open);
  RELEASE(search.path);
  return search.found;
}

bool check_state_count(const Rows *rows, Error *error) {
  return rows->ends.count <= MOST_STATES ||
         run_failed(error, "a loop has %zu states, and at most %d can be solved", rows->ends.count,
                    MOST_STATES);
}

Components components_find(const Rows *rows, States roots) { return search_from(rows, roots, false); }

Components components_find_uncertain(const Rows *rows, States roots) {
  return search_from(rows, roots, true);
}

void components_release(Components *components) {
  RELEASE(components->states);
  RELEASE(components->ends);
  free(components->places);
}
