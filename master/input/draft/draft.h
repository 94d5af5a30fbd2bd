// What a reader has found in a file so far. Readers hand over text, in one pass and in any order; what the
// attributes mean is decided at assembly, once for all formats. Text needs no NUL, and is copied.
#pragma once

#include "common/network/topology.h"
#include "master/input/draft/options.h"
#include "master/input/draft/text_cache.h"
#include "master/input/network_input.h"

typedef enum { OWNER_NODE, OWNER_EDGE, OWNER_GRAPH, OWNER_COUNT } Owner;

typedef enum { NODE_SWITCH, NODE_HOST, NODE_GROUP, NODE_LEFT_OUT } NodeKind;

typedef struct {
  uint32_t line;
  uint8_t kind; // a NodeKind
  bool is_declared;
} DraftNode;

typedef struct {
  uint32_t ends[2], ports[2]; // the source's, then the target's; the ports are filled in at assembly
  uint32_t line;
  bool is_directed, is_dropped, has_host;
  bool is_reversed : 1;   // its `dir` is `back`, so the file's source is ends[1]
  bool shares_values : 1; // with its twin, where it has none of its own
} DraftEdge;

typedef struct DraftAttribute DraftAttribute;

// Set the first four members, and zero the rest.
typedef struct {
  const char *file;
  const NetworkOptions *options;
  NetworkInput *network;
  Error *error;
  Interner attribute_names[OWNER_COUNT]; // a note is an index into `attributes`, if the values are kept
  VECTOR(DraftAttribute *) attributes;
  size_t advisory_count, sampled_count; // of the attributes that are kept only for warnings
  bool is_sheet;                        // then --where has been applied, and each attribute is a column
  bool is_database;                     // then the attributes are our own, and the links have been checked
  bool has_unnamed_ports;               // in a database, whose ports' numbers mean nothing outside it
  bool has_bundle_column;
  bool wants_distances; // some rate of failure is one per length
  bool has_too_many_attributes;
  Interner nested_names;
  bool has_nested_figure;
  Interner ids; // a node's number is its identifier's handle
  TextCache recent_ids;
  VECTOR(DraftNode) nodes;
  Handles declared; // nodes, in the file's order
  VECTOR(DraftEdge) edges;
  size_t link_count;
  size_t merge_count, first_merge_line;
  uint32_t first_merged_edge;
} Draft;

void draft_release(Draft *draft);

// Put the file and the line, unless that is 0, before the message, and return false. The second is for an
// error that is already set.
bool draft_refuse(Draft *draft, size_t line, const char *format, ...) __attribute__((format(printf, 3, 4)));
bool draft_locate(Draft *draft, size_t line);
void draft_warn(Draft *draft, const char *format, ...) __attribute__((format(printf, 2, 3)));

// What a reader should do with an attribute's values.
typedef enum {
  VALUE_IGNORED, // nothing: it may skip them
  VALUE_SAMPLED, // nothing is kept of them but a sample, so a list or a repetition is no error
  VALUE_LIST,    // join several with `;`
  VALUE_TEXT,
  VALUE_LABEL,  // resolve the format's escapes and markup first
  VALUE_NUMBER, // respell a typed double first
} ValueKind;

// The same name gives the same attribute, which lives as long as the draft. It costs one hash.
DraftAttribute *draft_attribute(Draft *draft, Owner owner, const char *name, size_t length);
ValueKind attribute_kind(const DraftAttribute *attribute);

// Whether a link's rate of failure would need its distance. Distances are kept only if `wants_distances`.
bool has_rate_per_length(const Draft *draft);

// Gives a node, an edge or the graph (item 0) a value. A later value replaces an earlier one, and a blank
// one removes it. Values are checked at assembly, and errors cite the item's line.
void draft_set(DraftAttribute *attribute, uint32_t item, const char *text, size_t length);

// The same in two steps, for a default that many items get.
typedef uint32_t DraftValue;
#define NO_VALUE NO_HANDLE
DraftValue draft_value(DraftAttribute *attribute, const char *text, size_t length);
void draft_assign(DraftAttribute *attribute, uint32_t item, DraftValue value);

// A name that stands inside the value of an edge's attribute, where it is not read. It may deserve a warning.
void draft_note_nested(Draft *draft, const char *name, size_t length, size_t line);

// Nodes are numbered from 0 as they are first named, which may be by an edge.
bool draft_name_node(Draft *draft, const char *id, size_t length, size_t line, uint32_t *node);

// Every node must be declared, once. Switches keep the order of their declarations.
bool draft_declare_node(Draft *draft, uint32_t node, size_t line);

// A declared node turns out to hold a nested graph, so it is no switch.
void draft_mark_group(Draft *draft, uint32_t node);

static inline const char *draft_id(const Draft *draft, uint32_t node) {
  return interned_bytes(&draft->ids, node);
}

// Edges are numbered from 0.
bool draft_add_edge(Draft *draft, const uint32_t ends[2], bool is_directed, size_t line, uint32_t *edge);

// For a format that gives the direction after the edge.
void draft_direct_edge(Draft *draft, uint32_t edge, bool is_directed);

// `strict` has merged a statement on this line into an earlier edge.
void draft_note_merge(Draft *draft, uint32_t edge, size_t line);

// Changes values once the switches and links are known, and before any value of a link is read.
typedef struct Assembly Assembly;
typedef bool DraftEditor(Assembly *assembly);

// Builds the topology, and warns of what is odd. `edit` may be NULL.
bool draft_assemble(Draft *draft, DraftEditor *edit);
