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

typedef enum { OWNER_NODE, OWNER_EDGE } Owner;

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
