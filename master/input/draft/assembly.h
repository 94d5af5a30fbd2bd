// The steps from a draft to a topology, in their order, and what they share.
#pragma once

#include "master/input/draft/attributes.h"

// A port is a number, or until it gets one, NAMED_PORT and a handle in `port_names`.
#define NO_PORT NO_HANDLE
#define NAMED_PORT ((uint32_t)1 << 31)

// An edge as the switch at one of its ends sees it. It repeats what the steps need of the edge, so that they
// read memory in order.
typedef struct {
  uint32_t edge, neighbour, port;
  uint8_t side; // 0 at the source
  bool is_directed, leads_to_host;
  bool lacks_port; // at either end, in the file
} EdgeEnd;

typedef struct {
  uint32_t edge;
  DraftValue groups;
} EdgeGroups;

// A value that is not the file's own.
typedef struct {
  const DraftAttribute *attribute;
  uint32_t item;
  const char *origin; // for messages: the flag, or another file and its line
} EditedValue;

struct Assembly {
  Draft *draft;
  NetworkInput *network;
  Topology *topology;
  Cast cast;
  uint32_t *places; // by node: its index among the switches, or among the hosts
  Handles switch_nodes;
  Interner port_names;
  Handles twins; // by edge: the other edge of its cable, or NO_HANDLE; empty if none has one
  // The ends at switch s are [first_end[s], first_end[s+1]), in the file's order.
  Handles first_end;
  EdgeEnd *ends;
  Handles fails, costs, lengths, capacities, abtypes; // by edge; each is empty if the file has none
  VECTOR(EdgeGroups) more_groups;                     // from rows that add no cable
  Handles origins;                                    // by link: its edge, for groups, bundles and edits
  size_t repeat_count;                                // of the rows that add no cable
  VECTOR(EditedValue) edited;
  bool is_editing;
};

// Turns ends such as `r1:eth1` into switches and ports.
void split_joined_ports(Draft *draft);

// Joins units to their numbers, slots to their ports, and lists of groups to each other.
void join_split_values(Assembly *assembly);

// Leaves out the nodes and edges that --where does not keep.
bool apply_filters(Assembly *assembly);

// Hosts, groups and nodes that are left out are set apart, and the rest become switches, with the LANs last.
bool place_nodes(Assembly *assembly);

// Drops self-loops and the edges of nodes that are left out, and settles each edge's direction.
bool select_edges(Assembly *assembly);

bool read_ports(Assembly *assembly);
void read_overloads(Assembly *assembly);

// Finds the edges that are one cable.
bool pair_edges(Assembly *assembly);

// Warns, once for each kind, of what is valid but may not be what the file's author meant.
void warn_of_idle_items(Assembly *assembly);
void warn_of_odd_links(Assembly *assembly);
void warn_of_odd_names(Assembly *assembly);

// Gives a number to each port of a switch that has none, and checks that no port has two links.
bool number_ports(Assembly *assembly);

// NULL if the file has no such figure. `availability=high` is a note, and none.
const DraftAttribute *figure_attribute(const Assembly *assembly, Owner owner, Figure figure);

// In degrees.
typedef struct {
  double latitude, longitude;
} Coordinates;

bool are_known(Coordinates place);
double great_circle_millimetres(Coordinates a, Coordinates b);

// The second takes an edge's own coordinates for that end, if it has any. Both need `wants_distances`.
bool locate_node(Assembly *assembly, uint32_t node, Coordinates *place);
bool locate_end(Assembly *assembly, uint32_t edge, int side, Coordinates *place);

// In metres; NO_RATIONAL if the file does not tell.
bool read_distance(Assembly *assembly, uint32_t edge, Rational *metres);

bool read_link_failures(Assembly *assembly);
bool read_switch_failures(Assembly *assembly);
void warn_of_unread_figures(Assembly *assembly);

bool read_abtypes(Assembly *assembly);
bool read_lengths(Assembly *assembly);
bool read_capacities(Assembly *assembly);

bool place_links(Assembly *assembly);
void read_srlgs(Assembly *assembly);
bool read_bundles(Assembly *assembly);
void account_for_attributes(Assembly *assembly);

// Gives each direction of a link an edge and values of its own, and returns the edge of this one.
uint32_t separate_directions(Assembly *assembly, LinkIndex link);

// Puts an edge in the groups of another.
void add_groups_of(Assembly *assembly, uint32_t edge, uint32_t other);

// By value, since a column of whole numbers with gaps is often saved with "3.0".
bool read_whole(Rationals *table, const char *text, uint32_t *whole, Error *error);

// Says whose value the error is about, and on which line. Returns false.
bool locate_value(Assembly *assembly, const DraftAttribute *attribute, uint32_t item);

static inline size_t item_count(const Draft *draft, Owner owner) {
  return owner == OWNER_NODE ? draft->nodes.count : draft->edges.count;
}

static inline DraftEdge *edge_at(const Assembly *assembly, const EdgeEnd *end) {
  return &assembly->draft->edges.items[end->edge];
}

static inline EdgeEnd *ends_of(const Assembly *assembly, SwitchIndex at) {
  return assembly->ends + assembly->first_end.items[at];
}

static inline bool is_switch(const Assembly *assembly, uint32_t node) {
  return assembly->draft->nodes.items[node].kind == NODE_SWITCH;
}

static inline bool is_lan_node(const Assembly *assembly, uint32_t node) {
  return is_switch(assembly, node) && is_lan(assembly->topology, assembly->places[node]);
}

// Whether packets can take the edge.
static inline bool is_routed(const DraftEdge *edge) { return !edge->is_dropped && !edge->has_host; }

static inline uint32_t twin_of(const Assembly *assembly, uint32_t edge) {
  return edge < assembly->twins.count ? assembly->twins.items[edge] : NO_HANDLE;
}

// Of two rows for one cable, one often leaves blank what the other gives.
static inline DraftValue edge_value(const Assembly *assembly, const DraftAttribute *attribute,
                                    uint32_t edge) {
  DraftValue value = value_at(attribute, edge);
  return value == NO_VALUE && assembly->draft->edges.items[edge].shares_values
             ? value_at(attribute, twin_of(assembly, edge))
             : value;
}

// Makes `array` that long, with NO_HANDLE throughout, and returns its items.
uint32_t *fill_with_none(Handles *array, size_t count);
