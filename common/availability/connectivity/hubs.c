#include "common/availability/connectivity/hubs.h"

#include "common/base/tuning.h"

enum { MOST_HUBS = 16 };

// The relative error of a loss, which matters where the ends' own share is taken from it.
#define ROUNDING 1e-12

static bool are_rows_columns(const Pairs *pairs) {
  FOR_EACH (row, pairs->rows.vertices)
    if (pairs->columns.places[*row] == NO_HANDLE)
      return false;
  return true;
}

static bool shares_a_risk(const RiskGraph *graph, const Handles *vertices, uint32_t vertex) {
  FOR_EACH (other, *vertices)
    FOR_EACH (risk, vertex_risks(graph, *other))
      if (list_has(vertex_risks(graph, vertex), *risk))
        return true;
  return false;
}

Hubs hubs_for_gap(const Workspace *workspace, double gap) {
  Hubs hubs = {.all_down = 1};
  if (!are_rows_columns(&workspace->pairs))
    return hubs;
  FOR_EACH (row, workspace->pairs.rows.vertices) {
    if (hubs.all_down <= gap / 2 || hubs.vertices.count == MOST_HUBS)
      break;
    if (!shares_a_risk(&workspace->graph, &hubs.vertices, *row)) {
      PUSH(hubs.vertices, *row);
      hubs.all_down *= failure_of_ends(&workspace->graph, (Edge){{*row, *row}});
    }
  }
  hubs.gap = gap / 4 / (double)hubs.vertices.count;
  return hubs;
}

static size_t cell_of_hub(const Pairs *pairs, uint32_t hub, size_t column) {
  return cell_at(pairs, pairs->rows.places[hub], column);
}

void list_hub_cells(Bounds *bounds, Hubs *hubs) {
  const Pairs *pairs = &bounds->workspace->pairs;
  FOR_EACH (hub, hubs->vertices)
    for (size_t column = 0; column < pairs->columns.vertices.count; column++) {
      size_t cell = cell_of_hub(pairs, *hub, column);
      if (bounds->weights[cell] < 0) // it has no pair, and so no bounds yet
        bounds->losses[cell] = (LossBounds){0, 1};
      if (pairs->columns.vertices.items[column] != *hub)
        PUSH(hubs->cells, (uint32_t)cell);
    }
}

Hubs choose_hubs(Bounds *bounds, const ConnectivityJobs *sample, Tolerance tolerance, size_t open_count) {
  const Workspace *workspace = bounds->workspace;
  if (workspace->question->saving_count)
    return (Hubs){0};
  double gap = INFINITY, parted = 0;
  FOR_EACH (result, sample->results)
    for (size_t i = 0; i < (*result)->losses->n_subjects; i++) {
      uint32_t cell = (*result)->losses->subjects[i];
      double lower = bounds->losses[cell].lower;
      gap = fmin(gap, fmax(tolerance.absolute, tolerance.relative * lower));
      parted = fmax(parted, lower * (1 + ROUNDING) -
                                failure_of_ends(&workspace->graph, cell_ends(&workspace->pairs, cell)));
    }
  Hubs hubs = hubs_for_gap(workspace, gap);
  size_t cell_count = hubs.vertices.count * workspace->pairs.columns.vertices.count;
  if (cell_count && hubs.all_down <= gap / 2 && parted <= hubs.gap / 2 &&
      (double)cell_count * LEAST_GAIN_OF_HUBS <= (double)open_count) {
    hubs.gap -= parted;
    list_hub_cells(bounds, &hubs);
  } else {
    hubs_release(&hubs);
  }
  return hubs;
}

// At least the probability that the column's vertex is up, and cut off from some hub that is up.
static double bound_cut_off(const Bounds *bounds, const Hubs *hubs, size_t column) {
  const Workspace *workspace = bounds->workspace;
  uint32_t vertex = workspace->pairs.columns.vertices.items[column];
  double sum = 0;
  FOR_EACH (hub, hubs->vertices)
    if (*hub != vertex) {
      double upper = bounds->losses[cell_of_hub(&workspace->pairs, *hub, column)].upper;
      sum += fmax(0, upper * (1 + ROUNDING) - failure_of_ends(&workspace->graph, (Edge){{*hub, vertex}}));
    }
  return sum;
}

void bound_through_hubs(Bounds *bounds, const Hubs *hubs) {
  const Pairs *pairs = &bounds->workspace->pairs;
  double *cut_off = allocate(pairs->columns.vertices.count, sizeof *cut_off);
  for (size_t column = 0; column < pairs->columns.vertices.count; column++)
    cut_off[column] = bound_cut_off(bounds, hubs, column);
  for (size_t cell = 0; cell < cell_count(pairs); cell++)
    if (bounds->weights[cell] >= 0) {
      Edge edge = cell_ends(pairs, cell);
      double own = failure_of_ends(&bounds->workspace->graph, edge);
      double others = hubs->all_down + cut_off[pairs->columns.places[edge.ends[0]]] +
                      cut_off[pairs->columns.places[edge.ends[1]]];
      narrow_loss(bounds, cell, (LossBounds){own, own + others});
    }
  free(cut_off);
}

void hubs_release(Hubs *hubs) {
  RELEASE(hubs->vertices);
  RELEASE(hubs->cells);
}
