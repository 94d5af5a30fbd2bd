// What DOT's statements do, by Graphviz's rules. Nodes and edges go to the draft as they are met, each with
// the defaults then in force.
#pragma once

#include "common/base/memo.h"
#include "master/input/formats/dot_scanner.h"

// `name=value`, for an attribute that the draft has a use for.
typedef struct {
  DraftAttribute *attribute;
  DraftValue value; // unless it is a label, whose text can depend on its node
  bool is_label;
  DotId label;
} DotSetting;

typedef VECTOR(DotSetting) DotSettings;

// One end of an edge: `node`, or `node:port`.
typedef struct {
  uint32_t node;
  Slice port;
} DotEnd;

// The part of DotGraph.mentions that was made between a subgraph's braces.
typedef struct {
  size_t start, end;
} DotMentions;

// A subgraph that has a name can be opened again, and then has its earlier nodes and defaults.
typedef struct {
  DotSettings defaults[2]; // its own, by owner
  VECTOR(DotMentions) bodies;
} DotSubgraph;

// The graph, or an open subgraph.
typedef struct {
  DotSettings defaults[2]; // those in force, by owner
  uint32_t subgraph;       // NO_HANDLE if it has no name
  uint32_t identity;       // a subgraph's name is local to its parent
  size_t first_mention;
} DotScope;

typedef struct {
  Draft *draft;
  bool is_directed, is_strict;
  size_t steps_left;
  VECTOR(DotScope) scopes;
  uint32_t scope_count;
  Interner subgraph_names;
  VECTOR(DotSubgraph) subgraphs; // by handle of the name
  Handles mentions;              // every node that is named inside a subgraph, in order
  VECTOR(bool) is_labelled;      // by node
  DraftAttribute *label;         // one that the file uses, if it does
  Interner edges;                // those that a later statement can name again; the note is the draft's edge
  Memo strict_edges;             // by tail and head: the first edge, and the last scope that named one
  Bytes scratch;
} DotGraph;

// Set `draft`, and zero the rest, before this.
void dot_graph_open(DotGraph *graph, size_t file_size);
void dot_graph_close(DotGraph *graph);
void dot_graph_release(DotGraph *graph);

// `{a b ...} -- {c d ...}` grows quadratically, so work beyond the file's own size is counted and bounded.
bool dot_spend(DotGraph *graph, size_t steps, size_t line);

// `name` may be NULL. Closing returns the mentions that were made since opening.
void dot_open_subgraph(DotGraph *graph, const Slice *name);
DotMentions dot_close_subgraph(DotGraph *graph);

// Adds a subgraph's nodes to `members`, in the order in which the file first named them. `subgraph` is
// NO_HANDLE for one with no name, whose only body is given.
typedef VECTOR(DotEnd) DotEnds;
bool dot_list_members(DotGraph *graph, uint32_t subgraph, DotMentions body, size_t line, DotEnds *members);

void dot_set_defaults(DotGraph *graph, Owner owner, const DotSettings *settings);

bool dot_mention_node(DotGraph *graph, Slice name, size_t line, uint32_t *node);
bool dot_set_node(DotGraph *graph, uint32_t node, const DotSettings *settings, size_t line);

// An edge with the ends and the `key` of an earlier one is that edge. `key` may be NULL.
bool dot_connect(DotGraph *graph, const DotEnd *tail, const DotEnd *head, const Slice *key,
                 const DotSettings *settings, size_t line);
