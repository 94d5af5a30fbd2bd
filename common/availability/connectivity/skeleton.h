// What the search for an order looks at: the graph without parallel edges, and without the trees that hang
// from it, which have a good order of their own.
#pragma once

#include "common/availability/connectivity/graph.h"

typedef struct {
  uint32_t vertex;
  float strength; // -log of the probability that all edges to it are down
} SkeletonEdge;

typedef VECTOR(SkeletonEdge) SkeletonEdges;

typedef struct {
  uint32_t vertex_count;
  Handles core;            // the vertices that are left; a component that is a tree leaves one
  SkeletonEdges *edges_at; // by vertex, within the core
  Handles peeled;          // the other relevant vertices, children before parents
  uint32_t *parent;        // by peeled vertex
} Skeleton;

Skeleton skeleton_of(const RiskGraph *graph);
void skeleton_release(Skeleton *skeleton);

// Extends an order of the core: each tree follows its root, depth first and the largest branch last, which
// adds at most log2 of its size to the frontier.
Handles add_trees(const Skeleton *skeleton, const Handles *core_order);
