// What GraphML's elements mean. An XML parser reports them in order.
#pragma once

#include "master/network/draft.h"

typedef enum {
  IN_NOTHING,
  IN_ROOT,
  IN_KEY,
  IN_GRAPH,
  IN_NODE,
  IN_EDGE,
  IN_VALUE,
  IN_CAPTION,
  IN_OTHER
} Place;

typedef struct {
  const char *name, *fallback;
  bool applies_to[2]; // by owner
  bool is_double;
} GraphmlKey;

// Set `draft`, and zero the rest.
typedef struct {
  Draft *draft;
  size_t line;
  VECTOR(Place) places; // the open elements
  Interner key_ids;
  VECTOR(GraphmlKey) keys;
  Interner texts; // holds the keys' strings and the values
  Values defaults;
  bool has_graph, is_directed;

  // The open node or edge, and its open value.
  Place item;
  size_t item_line;
  uint32_t ends[2], key;
  bool item_is_directed;
  Values values;
  const char *caption; // yEd keeps a node's label among its graphics
  Bytes text;
} Graphml;

// `attributes` holds names and values in turn, and ends with NULL.
bool graphml_open(Graphml *graphml, const char *element, const char **attributes);
bool graphml_close(Graphml *graphml);
void graphml_text(Graphml *graphml, const char *text, size_t length);
void graphml_release(Graphml *graphml);
