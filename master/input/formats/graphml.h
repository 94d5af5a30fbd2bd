// What GraphML's elements mean. An XML parser reports them in order.
#pragma once

#include "master/input/formats/attributes.h"

typedef enum {
  IN_NOTHING,
  IN_ROOT,
  IN_KEY,
  IN_GRAPH,
  IN_NODE,
  IN_EDGE,
  IN_VALUE,
  IN_CAPTION, // yEd keeps a node's label among its graphics,
  IN_ARROWS,  // and an edge's direction
  IN_OTHER
} GraphmlPlace;

typedef struct {
  const char *name, *fallback;
  bool applies_to[OWNER_COUNT];
  bool is_double;
  DraftAttribute *attributes[OWNER_COUNT]; // NULL until the key is used
} GraphmlKey;

// An open graph, node or edge.
typedef struct {
  Owner owner;
  uint32_t number;
  bool is_directed; // of a graph: its edges' default
  bool has_label;
} GraphmlItem;

typedef struct {
  DraftAttribute *attribute;
  DraftValue value;
} GraphmlValue;

// Set `draft`, and zero the rest.
typedef struct {
  Draft *draft;
  size_t line;
  VECTOR(GraphmlPlace) places; // the open elements
  VECTOR(GraphmlItem) items;
  Interner key_ids;
  VECTOR(GraphmlKey) keys;
  Arena strings;                    // the keys'
  VECTOR(GraphmlValue) defaults[2]; // by owner
  const char *label_name;           // the file's spelling of `label`, if a key has one
  bool has_graph, has_default_label;
  uint32_t key; // of the open value
  Bytes text;   // of the open value or caption
} Graphml;

// `attributes` holds names and values in turn, and ends with NULL.
bool graphml_open(Graphml *graphml, const char *element, const char **attributes);
void graphml_close(Graphml *graphml);
void graphml_text(Graphml *graphml, const char *text, size_t length);
void graphml_release(Graphml *graphml);
