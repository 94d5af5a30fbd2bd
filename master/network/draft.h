// What a reader has found in a file so far. Readers hand over text; what the attributes mean is
// decided here, once for all formats.
#pragma once

#include "common/network/topology.h"

typedef enum {
  ATTRIBUTE_LABEL,
  ATTRIBUTE_TYPE,
  ATTRIBUTE_LEVEL,
  ATTRIBUTE_SOURCE_PORT,
  ATTRIBUTE_TARGET_PORT,
  ATTRIBUTE_FAIL,
  ATTRIBUTE_ABTYPE,
  ATTRIBUTE_COST,
  ATTRIBUTE_COUNT,
  FIRST_EDGE_ATTRIBUTE = ATTRIBUTE_SOURCE_PORT
} Attribute;

typedef enum { OWNER_NODE, OWNER_EDGE, OWNER_GRAPH } Owner;

static inline Owner attribute_owner(Attribute attribute) {
  return attribute < FIRST_EDGE_ATTRIBUTE ? OWNER_NODE : OWNER_EDGE;
}

// NULL or blank where absent.
typedef const char *Values[ATTRIBUTE_COUNT];

#define NO_PORT NO_HANDLE

typedef struct {
  const char *label;
  Level level;
  bool is_host, is_declared;
} DraftNode;

typedef struct {
  uint32_t ends[2], ports[2]; // the source's, then the target's
  Rational fail, cost;        // NO_RATIONAL where absent
  uint32_t abtype, line;
  bool is_directed;
} DraftEdge;

// Set the first four members, and zero the rest.
typedef struct {
  const char *file, *cost_attribute;
  Topology *topology; // holds the numbers, the labels and the warnings
  Error *error;
  Interner offered[2];                    // the file's attribute names, by owner
  const char *spellings[ATTRIBUTE_COUNT]; // the file's name for each attribute, or NULL
  Interner ids;                           // a node's number is its identifier's handle
  VECTOR(DraftNode) nodes;
  Handles declared; // nodes, in the file's order
  VECTOR(DraftEdge) edges;
  size_t link_count;
  Interner numerals; // each one's note is its value, since most files repeat a few
  char *odd_level;   // says where the first level stands that is none of ours
} Draft;

void draft_release(Draft *draft);

// Puts the file and the line, unless that is 0, before the message. Returns false.
bool draft_refuse(Draft *draft, size_t line, const char *format, ...) __attribute__((format(printf, 3, 4)));
void draft_warn(Draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Offer the name of every attribute in the file, then choose, which fills in `spellings`.
void draft_offer(Draft *draft, Owner owner, const char *name);
bool draft_choose_spellings(Draft *draft);

// A node may be mentioned by an edge before it is declared.
bool draft_mention(Draft *draft, const char *id, size_t line, uint32_t *node);
bool draft_declare(Draft *draft, uint32_t node, const Values values, size_t line);
bool draft_connect(Draft *draft, const uint32_t ends[2], bool is_directed, const Values values, size_t line);

static inline const char *draft_id(const Draft *draft, uint32_t node) {
  return interned_bytes(&draft->ids, node);
}

// Builds the topology: numbers the ports, checks them, and warns of what is odd.
bool draft_assemble(Draft *draft);

// ---- The calls that replace draft_offer, draft_choose_spellings, draft_mention, draft_declare and
// draft_connect. A reader makes them in one pass, in any order. Text needs no NUL, and is copied.

// What a reader should do with an attribute's values.
typedef enum {
  VALUE_IGNORED, // nothing: it may skip them
  VALUE_TEXT,
  VALUE_LABEL,  // resolve the format's escapes and markup first
  VALUE_NUMBER, // respell a typed double first
} ValueKind;

typedef struct DraftAttribute DraftAttribute;

// The same name gives the same attribute, which lives as long as the draft. It costs one hash.
DraftAttribute *draft_attribute(Draft *draft, Owner owner, const char *name, size_t length);
ValueKind attribute_kind(const DraftAttribute *attribute);

// Gives a node, an edge or the graph (item 0) a value. A later value replaces an earlier one, and a blank
// one removes it. Values are checked at assembly, and errors cite the item's line.
void draft_set(DraftAttribute *attribute, uint32_t item, const char *text, size_t length);

// The same in two steps, for a default that many items get.
typedef uint32_t DraftValue;
DraftValue draft_value(DraftAttribute *attribute, const char *text, size_t length);
void draft_assign(DraftAttribute *attribute, uint32_t item, DraftValue value);

// Nodes are numbered from 0 as they are first named, which may be by an edge.
bool draft_name_node(Draft *draft, const char *id, size_t length, size_t line, uint32_t *node);

// Every node must be declared, once. Switches keep the order of their declarations.
bool draft_declare_node(Draft *draft, uint32_t node, size_t line);

// A declared node turns out to hold a nested graph, so it is no switch.
void draft_mark_group(Draft *draft, uint32_t node);

// Edges are numbered from 0.
bool draft_add_edge(Draft *draft, const uint32_t ends[2], bool is_directed, size_t line, uint32_t *edge);

// For a format that gives the direction after the edge.
void draft_direct_edge(Draft *draft, uint32_t edge, bool is_directed);

// `strict` has merged a statement on this line into an earlier edge.
void draft_note_merge(Draft *draft, uint32_t edge, size_t line);

// The ends are identifiers or labels. All three end with a NUL.
void draft_add_demand(Draft *draft, const char *source, const char *target, const char *volume, size_t line);
