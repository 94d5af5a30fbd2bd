// DOT's lists of attributes, such as `[fail=0.1, km=70][color=red]`.
#pragma once

#include "master/input/formats/dot_graph.h"

// The text that leads up to a value, such as ` [fail=` or `, km=`. A program writes the same ones in the same
// order on every line, so comparing with the last line's spares most of the scanning.
typedef struct {
  Slice text;
  size_t line_breaks;
  DraftAttribute *attribute;
  ValueKind kind;
  bool is_key;
} DotLead;

enum { REMEMBERED_LEADS = 32 };

// Set `scanner`, and zero the rest.
typedef struct {
  DotScanner *scanner;
  DotLead leads[OWNER_COUNT][REMEMBERED_LEADS]; // by place in the lists
  DotSettings settings;                         // of the last lists
  Slice key;                                    // their `key`; its start is NULL if they have none
} DotLists;

// There may be none.
bool dot_read_lists(DotLists *lists, Owner owner);

// What it costs to give the last lists to one node or edge, for dot_spend().
size_t dot_steps_of_lists(const DotLists *lists);
