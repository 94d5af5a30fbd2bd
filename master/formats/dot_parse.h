// Runs cgraph's parser, and keeps what cgraph forgets: each edge's line, and names that start with '%'.
#pragma once

#include "master/network/draft.h"

#include <cgraph.h>
#include <setjmp.h>

typedef struct {
  Agedge_t *edge;
  size_t line;
} DotEdge;

// Set `draft`, and zero the rest.
typedef struct {
  Draft *draft;
  Agraph_t *graph;
  VECTOR(Agnode_t *) nodes; // in the file's order, which is also how the draft numbers them
  VECTOR(DotEdge) edges;    // in the file's order

  // What cgraph's callbacks work with.
  Agdisc_t discipline;
  Agiddisc_t naming;
  const char *next;
  size_t line, next_line, mention_lines[2];
  Arena memory;
  size_t budget;
  jmp_buf escape;
} DotFile;

bool parse_dot(DotFile *file, const char *text);
void dot_file_release(DotFile *file);
