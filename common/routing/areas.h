// Each area of a router's database as a network of its own, with a tree of shortest paths to each router that
// announces something there. These trees are all that OSPF and IS-IS need of the links, and every destination
// shares them.
#pragma once

#include "common/routing/forest.h"

// A sum of metrics, in the unit of the whole graph's lengths.
typedef uint64_t Cost;
#define NO_COST ((Cost)1 << 62)

typedef uint32_t Vertex; // a router's number within one area

typedef struct {
  const Tree *tree;
  uint64_t trace;
} PinnedVertex;

typedef struct {
  Topology topology;
  RoutingGraph *graph;
  LinkState *state;
  Cost unit;       // of its own lengths
  Handles routers; // by vertex
  Handles links;   // by its own link: that of the whole network
  Handles borders; // the memberships here of the routers that are in the backbone and another area
  Forest forest;
  Handles failing;      // its links in the event that is being followed
  PinnedVertex *pinned; // by vertex: the latest tree whose paths from there have been pinned
} Area;

// An AreaMember, as routing needs it.
typedef struct {
  SwitchIndex at;
  Vertex vertex;
  uint32_t area, flags;
} Membership;

typedef struct {
  const Membership *items;
  size_t count;
} Memberships;

typedef struct {
  Moment moment;
  size_t first_touched;
} FollowedEvent;

typedef struct MatchSources MatchSources;

// A way to a prefix: from a vertex along the tree of one of its sources.
typedef struct {
  struct Source *source;
  Vertex from;
} Way;

struct Areas {
  const LinkState *state; // of the whole network
  const Igp *igp;
  Cost unit; // the length of a metric of 1
  Area *items;
  Membership *memberships;    // as the IGP's members
  uint32_t *first_membership; // by switch
  LinkIndex *cables;          // by interface: a link of its cable in the cabling, or NO_LINK if that is gone
  IndexLists places;          // by link: an area and its own link, for each area that has it
  VECTOR(FollowedEvent) followed;
  Handles touched;        // the areas that each of those events has touched
  MatchSources **matches; // two for each match, and then IS-IS's way out; see match_sources.h
  VECTOR(Way) ways;       // a stack, for the choices that are being made

  // While a packet is traced, the risks on which its next hops depend are added here. Else NULL.
  Handles *support;
  uint64_t trace;
};

// Whether the links' costs are coarse enough to be added to any metric of a prefix.
bool can_add_metrics(const RoutingGraph *graph);

// The state's areas, brought up to its present events. The state frees them.
Areas *areas_of(LinkState *state);
void areas_free(Areas *areas);

// Those with a link that the latest event has taken down.
static inline IndexList touched_areas(const Areas *areas) {
  size_t first = LAST(areas->followed).first_touched;
  return (IndexList){areas->touched.items + first, areas->touched.count - first};
}

// By rising area.
static inline Memberships memberships_of(const Areas *areas, SwitchIndex at) {
  const uint32_t *first = areas->first_membership + at;
  return (Memberships){areas->memberships + first[0], first[1] - first[0]};
}

// The router must be in that area.
static inline Vertex vertex_in_area(const Areas *areas, SwitchIndex at, uint32_t area) {
  const Membership *member = memberships_of(areas, at).items;
  while (member->area != area)
    member++;
  return member->vertex;
}

// Whether it is in the backbone and another area, while nothing is down.
static inline bool is_border(const Areas *areas, SwitchIndex at) {
  Memberships all = memberships_of(areas, at);
  return all.count > 1 && all.items->area == BACKBONE;
}

static inline Cost cost_in_tree(const Area *area, const Tree *tree, Vertex from) {
  Limb distance = tree->routes.distances[from];
  return distance < NO_COST ? distance * area->unit : NO_COST;
}

// The link of the cabling whose subnet is announced, or NO_LINK if that is gone.
static inline LinkIndex cable_of_subnet(const Areas *areas, const Announcement *subnet) {
  size_t first = first_interface_at(areas->igp, subnet->router, subnet->port);
  return is_interface_at(areas->igp, first, subnet->router, subnet->port) ? areas->cables[first] : NO_LINK;
}

// A live link to a neighbour in the backbone, or NO_LINK.
LinkIndex find_backbone_link(const Areas *areas, SwitchIndex at);

// A live link of the cabling by which the router is in the backbone, or NO_LINK. A LAN may have no other
// router left.
LinkIndex find_backbone_cable(const Areas *areas, SwitchIndex at);

// To pin something is to add its risks to the support, if a packet is being traced.
void pin_link(const Areas *areas, LinkIndex link);
void pin_cable(const Areas *areas, LinkIndex member);
void pin_paths(Areas *areas, Area *area, const Tree *tree, Vertex from);
