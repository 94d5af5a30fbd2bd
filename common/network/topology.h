// A network as the models see it: switches, the one-way links between them, and where hosts attach.
#pragma once

#include "common/base/error.h"
#include "common/base/index_lists.h"
#include "common/base/rational.h"

typedef uint32_t SwitchIndex; // from 0, in the file's order
#define NO_SWITCH NO_HANDLE

// Such as the destinations of an anycast. It rises, and borrows its items.
typedef IndexList SwitchSet;

static inline SwitchSet only_switch(const SwitchIndex *index) { return (SwitchSet){index, 1}; }

typedef uint32_t LinkIndex; // into `links`
#define NO_LINK NO_HANDLE

// Links from one switch to other switches. Each needs a field and a level of nesting in the model.
enum { HIGHEST_DEGREE = 8192 };

// Nodes are switches and hosts; links are one-way; a name's length is in bytes.
enum { MOST_NODES = 10000000, MOST_LINKS = 50000000, LONGEST_NAME = 4096 };

typedef enum { LEVEL_NONE, LEVEL_EDGE, LEVEL_AGGREGATION, LEVEL_CORE } Level;

// As files spell it.
const char *level_name(Level level);

typedef struct {
  const char *id;    // the node's identifier in the file
  const char *label; // what reports show: its label, else its id; "London (12)" where several share a label
  Level level;
  uint32_t label_suffix; // how many bytes were added to a shared label
} Switch;

typedef struct {
  SwitchIndex to;
  uint32_t from_port, to_port;
  Rational fail; // NO_RATIONAL where --fail applies
  Rational cost; // positive, see `zero_cost`; RATIONAL_ONE without --cost
  uint32_t abtype;
} Link;

// A switch port that a host is linked to, in either direction.
typedef struct {
  uint32_t port;
  uint32_t host; // an index into `hosts`
} HostPort;

// A port that the file calls by an interface name, such as "swp3".
typedef struct {
  SwitchIndex at;
  uint32_t port;
  const char *name;
} PortName;

// A shared-risk link group, which `srlg` names.
typedef struct {
  const char *name;
  uint32_t line; // where the file first names it; 0 if unknown
} Srlg;

typedef struct {
  uint32_t member; // a link, or a switch
  uint32_t srlg;   // an index into `srlgs`
} SrlgMember;
typedef VECTOR(SrlgMember) SrlgMembers;

// The part of a list by rising member that is about this one. It is borrowed.
static inline SrlgMembers srlgs_of_member(const SrlgMembers *all, uint32_t member) {
  size_t first = 0, count = 0;
  BISECT(first, all->count, all->items[probe].member < member);
  while (first + count < all->count && all->items[first + count].member == member)
    count++;
  return (SrlgMembers){count ? all->items + first : NULL, count, 0};
}

// Cables between two switches that are one link for routing; see bundles.h.
typedef struct {
  const char *name;
  uint32_t min_links; // it is up while so many of them are
} Bundle;

typedef struct Igp Igp;
typedef struct Bgp Bgp;

typedef struct Topology {
  const Rationals *rationals; // also has the numbers of the flags and sheets that were read with it
  Arena names;
  VECTOR(Switch) switches;
  VECTOR(const char *) hosts; // identifiers; NULL, or none at all, where a generator names no hosts
  // Those of switch s are [first[s], first[s+1]), by rising port.
  VECTOR(Link) links;
  Handles first_link;
  VECTOR(HostPort) host_ports;
  Handles first_host_port;
  bool has_hosts;
  SwitchIndex destination; // the default one
  // The `cost` of a link whose length is 0: so small that no sum of them along two paths makes up for any
  // other difference in length. RATIONAL_ZERO if there is no such link.
  Rational zero_cost;
  VECTOR(PortName) port_names; // by switch, then by port
  Handles drained;             // rising: the switches that carry only their own traffic
  Handles down_switches;       // rising: those that are down throughout, and so have no links
  const Igp *igp;              // NULL unless it was read from a router's database
  const Bgp *bgp;              // NULL without --exits

  // Read only for the commands that ask. Each is empty if the file has nothing of the kind.
  Handles switch_fails;   // by switch; NO_RATIONAL where --switch-fail applies
  Handles lengths;        // by link: the attribute that --length names, which may be 0
  Handles capacities;     // by link; NO_RATIONAL where it has none
  bool capacity_has_unit; // then all have one, and are in bit/s
  VECTOR(Srlg) srlgs;
  SrlgMembers link_srlgs, switch_srlgs; // by rising member; both links of a two-way edge are listed
  IndexLists anycasts;                  // the sets of switches that traffic goes to; see targets.h

  // Where every cable is a link of its own.
  VECTOR(Bundle) bundles;
  Handles link_bundles; // by link: its bundle, or NO_HANDLE; empty if there is none
  uint32_t lan_count;   // so many of the last `switches` are LANs and exits; see lans.h and bgp.h

  // Where each bundle has been joined into one link, and each way across a LAN too. Capacities, groups and
  // anycasts are then in `cabling`.
  const struct Topology *cabling; // which it owns, and shares its switches with; NULL if it has neither
  IndexLists members;             // by link: those of `cabling` that it stands for
  IndexLists member_links;        // by link of `cabling`: the links here; only an attachment has not just one
} Topology;

#define FOR_EACH_LINK(link, topology, from)                                                                  \
  for (uint32_t(link) = (topology)->first_link.items[from];                                                  \
       (link) < (topology)->first_link.items[(from) + 1]; (link)++)

// For the lists of a topology that are empty if the file has nothing of the kind.
static inline uint32_t item_or_none(Handles items, size_t index) {
  return items.count ? items.items[index] : NO_HANDLE;
}

// An empty topology, which takes over the table. Whoever reads it fills in both, and nobody changes it after.
Topology *topology_new(const Rationals *rationals);
void topology_free(const Topology *topology);

static inline bool is_drained(const Topology *topology, SwitchIndex at) {
  return list_has(view_list(topology->drained), at);
}

// The link that leaves a switch by this port, or NO_LINK. Takes logarithmic time.
LinkIndex topology_link_at(const Topology *topology, SwitchIndex at, uint32_t port);

// The switch that the link leaves. Takes logarithmic time.
SwitchIndex topology_link_source(const Topology *topology, LinkIndex link);

// The link that runs the other way between the same two ports, or NO_LINK. A link and its reverse are one
// cable, and a link with none is a cable by itself.
LinkIndex topology_reverse_link(const Topology *topology, SwitchIndex from, LinkIndex index);

// The same, where the switch that the link leaves is not at hand.
static inline LinkIndex reverse_of_link(const Topology *topology, LinkIndex link) {
  return topology_reverse_link(topology, topology_link_source(topology, link), link);
}

// The same by link. The caller frees the array.
LinkIndex *topology_reverse_links(const Topology *topology);

// NULL where the port has only its number.
const char *topology_port_name(const Topology *topology, SwitchIndex at, uint32_t port);

// The order of `port_names`, for qsort.
int order_port_names(const void *a, const void *b);
