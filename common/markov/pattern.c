// Symbolic LU factorisation: each row's fill is what it reaches through the rows above it, which are
// pruned as Eisenstat and Liu describe.
#include "common/markov/pattern.h"

#include <stdbool.h>
#include <sys/param.h>

enum { LONGEST_INSERTION_SORT = 32 };

void pattern_restart(Pattern *pattern) {
  pattern->size = 0;
  pattern->starts.count = pattern->columns.count = 0;
  PUSH(pattern->starts, 0);
  RESERVE(pattern->columns, 1);
}

void pattern_end_row(Pattern *pattern) {
  pattern->size++;
  PUSH(pattern->starts, pattern->columns.count);
}

void pattern_release(Pattern *pattern) {
  RELEASE(pattern->starts);
  RELEASE(pattern->columns);
}

Levels pattern_levels(const Pattern *pattern) {
  Levels levels = {0};
  bool *is_reached = allocate_zeroed(pattern->size, sizeof *is_reached);
  uint32_t *queue = allocate_zeroed(pattern->size, sizeof *queue);
  uint32_t reached = is_reached[0] = true;
  for (uint32_t next = 0; next < reached; levels.count++) {
    levels.widest = MAX(levels.widest, reached - next);
    for (uint32_t end = reached; next < end; next++)
      for (size_t i = pattern->starts.items[queue[next]]; i < pattern->starts.items[queue[next] + 1]; i++)
        if (!is_reached[pattern->columns.items[i]]) {
          is_reached[pattern->columns.items[i]] = true;
          queue[reached++] = pattern->columns.items[i];
        }
  }
  free(is_reached);
  free(queue);
  return levels;
}

static int compare_ranks(const void *a, const void *b) {
  return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

static void sort_ranks(uint32_t *ranks, size_t count) {
  if (count > LONGEST_INSERTION_SORT) {
    qsort(ranks, count, sizeof *ranks, compare_ranks);
    return;
  }
  for (size_t i = 1; i < count; i++) {
    uint32_t rank = ranks[i];
    size_t j = i;
    for (; j > 0 && ranks[j - 1] > rank; j--)
      ranks[j] = ranks[j - 1];
    ranks[j] = rank;
  }
}

typedef struct {
  Fill fill;
  uint32_t *seen_in;   // by rank: the last row that had it, plus one
  size_t *pruned_ends; // by rank: how much of its row of U a search must follow
} Analysis;

static void add_rank(Analysis *analysis, uint32_t row, uint32_t rank) {
  if (analysis->seen_in[rank] == row + 1)
    return;
  analysis->seen_in[rank] = row + 1;
  PUSH(analysis->fill.factors.columns, rank);
}

static void add_fill_from(Analysis *analysis, uint32_t row, uint32_t above) {
  Fill *fill = &analysis->fill;
  size_t end = analysis->pruned_ends[above];
  for (size_t i = fill->middles[above]; i < end; i++) {
    uint32_t rank = fill->factors.columns.items[i];
    if (rank == row)
      analysis->pruned_ends[above] = i + 1; // later rows reach the rest of `above` through this one
    else
      add_rank(analysis, row, rank);
  }
}

static void analyse_row(Analysis *analysis, const Pattern *pattern, uint32_t row) {
  Fill *fill = &analysis->fill;
  Handles *columns = &fill->factors.columns;
  size_t start = columns->count;
  uint32_t source = fill->order[row];
  for (size_t i = pattern->starts.items[source]; i < pattern->starts.items[source + 1]; i++)
    add_rank(analysis, row, fill->ranks[pattern->columns.items[i]]);
  fill->middles[row] = start;
  for (size_t i = start; i < columns->count; i++) {
    if (columns->items[i] < row) {
      add_fill_from(analysis, row, columns->items[i]);
      fill->middles[row]++;
    }
  }
  sort_ranks(columns->items + start, columns->count - start);
  analysis->pruned_ends[row] = columns->count;
  pattern_end_row(&fill->factors);
}

Fill fill_find(const Pattern *pattern, const uint32_t *pivots) {
  uint32_t size = pattern->size;
  Analysis analysis = {.seen_in = allocate_zeroed(size, sizeof(uint32_t)),
                       .pruned_ends = allocate(size, sizeof(size_t))};
  Fill *fill = &analysis.fill;
  fill->order = copy_array(pivots, size, sizeof *pivots);
  fill->ranks = allocate(size, sizeof *fill->ranks);
  fill->middles = allocate(size, sizeof *fill->middles);
  for (uint32_t rank = 0; rank < size; rank++)
    fill->ranks[fill->order[rank]] = rank;
  pattern_restart(&fill->factors);
  for (uint32_t row = 0; row < size; row++)
    analyse_row(&analysis, pattern, row);
  free(analysis.seen_in);
  free(analysis.pruned_ends);
  return analysis.fill;
}

void fill_release(Fill *fill) {
  free(fill->order);
  free(fill->ranks);
  free(fill->middles);
  pattern_release(&fill->factors);
}
