// Transposes rows by counting sort.
#include "common/markov/transposition.h"

#include "common/base/tuning.h"

typedef struct {
  uint32_t row;
  Transition transition;
} Entry;

typedef VECTOR(Entry) Entries;

bool transposing_pays(const Components *components, States wanted) {
  return components->states.count > 1 &&
         components->exit_count / LEAST_EXITS_PER_WANTED_STATE >= wanted.count;
}

static void append_as_rows(Entries *entries, size_t row_count, Rows *rows) {
  size_t *ends = RESERVE(rows->ends, rows->ends.count + row_count) + rows->ends.count;
  rows->ends.count += row_count;
  for (size_t row = 0; row < row_count; row++)
    ends[row] = 0;
  FOR_EACH (entry, *entries)
    ends[entry->row]++;
  for (size_t row = 0; row < row_count; row++) {
    size_t length = ends[row];
    ends[row] = rows->transitions.count;
    rows->transitions.count += length;
  }
  RESERVE(rows->transitions, rows->transitions.count);
  FOR_EACH (entry, *entries)
    rows->transitions.items[ends[entry->row]++] = entry->transition;
  RELEASE(*entries);
}

Transpose transpose_system(const Rows *rows, const Components *components, States wanted) {
  uint32_t state_count = (uint32_t)rows->ends.count;
  Entries entries = {0};
  FOR_EACH (state, components->states) {
    Row row = row_at(rows, *state);
    for (size_t i = 0; i < row.count; i++) {
      uint32_t place = place_of(components, row.items[i].target);
      uint32_t target = is_exit(place) ? state_count + (place - EXIT) : row.items[i].target;
      PUSH(entries, (Entry){target, {*state, row.items[i].weight}});
    }
  }
  for (uint32_t i = 0; i < wanted.count; i++) {
    uint32_t place = place_of(components, wanted.items[i]);
    PUSH(entries,
         (Entry){is_exit(place) ? state_count + (place - EXIT) : wanted.items[i], {EXIT + i, RATIONAL_ONE}});
  }
  Transpose transpose = {0};
  append_as_rows(&entries, (size_t)state_count + components->exit_count, &transpose.rows);
  for (uint32_t exit = 0; exit < components->exit_count; exit++)
    PUSH(transpose.wanted, state_count + exit);
  return transpose;
}

void transpose_finish(Transpose *transpose, size_t count, Rows *solution) {
  Rows *by_exit = &transpose->solution;
  Entries entries = {0};
  for (uint32_t exit = 0; exit < by_exit->ends.count; exit++) {
    Row row = row_at(by_exit, exit);
    for (size_t i = 0; i < row.count; i++)
      PUSH(entries, (Entry){row.items[i].target - EXIT, {EXIT + exit, row.items[i].weight}});
  }
  append_as_rows(&entries, count, solution);
  rows_release(by_exit);
  rows_release(&transpose->rows);
  RELEASE(transpose->wanted);
}
