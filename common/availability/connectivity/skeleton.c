#include "common/availability/connectivity/skeleton.h"

#include <math.h>

// Stands for the probability of an edge that cannot fail, so that strengths stay finite.
#define NEVER 1e-30

static float strength_of(const RiskGraph *graph, uint32_t edge) {
  double down = NEVER;
  FOR_EACH (risk, edge_risks(graph, edge))
    down += (1 - down) * graph->chances.items[*risk].down;
  return (float)-log(down);
}

static void merge_parallel_edges(Skeleton *skeleton, const RiskGraph *graph) {
  uint32_t *places = allocate_zeroed(graph->vertex_count, sizeof *places);
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
    SkeletonEdges *edges_at = &skeleton->edges_at[vertex];
    FOR_EACH (next, neighbours_of(graph, vertex)) {
      uint32_t *place = &places[next->vertex];
      if (*place >= edges_at->count || edges_at->items[*place].vertex != next->vertex) {
        *place = (uint32_t)edges_at->count;
        PUSH(*edges_at, {next->vertex, 0});
      }
      edges_at->items[*place].strength += strength_of(graph, next->edge);
    }
  }
  free(places);
}

static void peel_trees(Skeleton *skeleton) {
  uint32_t *degrees = allocate(skeleton->vertex_count, sizeof *degrees);
  for (uint32_t vertex = 0; vertex < skeleton->vertex_count; vertex++) {
    degrees[vertex] = (uint32_t)skeleton->edges_at[vertex].count;
    skeleton->parent[vertex] = NO_HANDLE;
  }
  for (uint32_t start = 0; start < skeleton->vertex_count; start++)
    for (uint32_t leaf = start; degrees[leaf] == 1; leaf = skeleton->parent[leaf]) {
      const SkeletonEdge *edge = skeleton->edges_at[leaf].items;
      while (skeleton->parent[edge->vertex] != NO_HANDLE)
        edge++;
      skeleton->parent[leaf] = edge->vertex;
      degrees[leaf]--;
      degrees[edge->vertex]--;
      PUSH(skeleton->peeled, leaf);
    }
  free(degrees);
}

Skeleton skeleton_of(const RiskGraph *graph) {
  Skeleton skeleton = {.vertex_count = graph->vertex_count,
                       .edges_at = allocate_zeroed(graph->vertex_count, sizeof(SkeletonEdges)),
                       .parent = allocate(graph->vertex_count, sizeof(uint32_t))};
  merge_parallel_edges(&skeleton, graph);
  peel_trees(&skeleton);
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
    if (skeleton.parent[vertex] != NO_HANDLE || !is_relevant(graph, vertex))
      continue;
    PUSH(skeleton.core, vertex);
    SkeletonEdges *edges_at = &skeleton.edges_at[vertex];
    size_t kept = 0;
    FOR_EACH (edge, *edges_at)
      if (skeleton.parent[edge->vertex] == NO_HANDLE)
        edges_at->items[kept++] = *edge;
    edges_at->count = kept;
  }
  return skeleton;
}

void skeleton_release(Skeleton *skeleton) {
  for (uint32_t vertex = 0; vertex < skeleton->vertex_count; vertex++)
    RELEASE(skeleton->edges_at[vertex]);
  free(skeleton->edges_at);
  free(skeleton->parent);
  RELEASE(skeleton->core);
  RELEASE(skeleton->peeled);
}

static int by_descendants(const void *left, const void *right, void *descendants) {
  uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
  const uint32_t *counts = descendants;
  return counts[a] != counts[b] ? ORDER(counts[a], counts[b]) : ORDER(a, b);
}

Handles add_trees(const Skeleton *skeleton, const Handles *core_order) {
  uint32_t *descendants = allocate_zeroed(skeleton->vertex_count, sizeof *descendants);
  uint32_t *ends = allocate(skeleton->vertex_count, sizeof *ends); // of the room left for a vertex's branches
  FOR_EACH (vertex, skeleton->peeled)
    descendants[skeleton->parent[*vertex]] += descendants[*vertex] + 1;
  Handles order = {0};
  RESERVE(order, core_order->count + skeleton->peeled.count);
  FOR_EACH (root, *core_order) {
    order.items[order.count] = *root;
    order.count += descendants[*root] + 1;
    ends[*root] = (uint32_t)order.count;
  }
  size_t count = skeleton->peeled.count;
  uint32_t *branches = copy_array(skeleton->peeled.items, count, sizeof *branches);
  qsort_r(branches, count, sizeof *branches, by_descendants, descendants);
  while (count--) {
    uint32_t vertex = branches[count], *end = &ends[skeleton->parent[vertex]];
    ends[vertex] = *end;
    *end -= descendants[vertex] + 1;
    order.items[*end] = vertex;
  }
  free(branches);
  free(ends);
  free(descendants);
  return order;
}
