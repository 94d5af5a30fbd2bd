// DOT's lists of attributes, such as `[fail=0.1, km=70][color=red]`.
#pragma once

#include "master/formats/dot_graph.h"

// Set `scanner`, and zero the rest.
typedef struct {
  DotScanner *scanner;
  AttributeCache attributes;
  DotSettings settings; // of the last lists; a graph's go straight to the draft
  Slice key;            // their `key`; its start is NULL if they have none
} DotLists;

// There may be none.
bool dot_read_lists(DotLists *lists, Owner owner);

// Reads what follows `name=` as a statement.
bool dot_read_graph_attribute(DotLists *lists, Slice name);

// What it costs to give the last lists to one node or edge, for dot_spend().
size_t dot_steps_of_lists(const DotLists *lists);
