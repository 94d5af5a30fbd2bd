// The things that fail and stay down, each independently: cables, switches and shared-risk groups.
//
//   a -- b [srlg=duct]; b -- c [srlg=duct]
//
// has the risks `a -- b` and `b -- c`, which take down two one-way links each, `switch b`, which takes down
// b and all four links, and `group duct`, which takes down the four links.
#pragma once

#include "common/base/index_lists.h"
#include "common/network/bundles.h"

typedef uint32_t RiskIndex;

typedef enum { RISK_CABLE, RISK_SWITCH, RISK_GROUP } RiskKind;

typedef struct {
  RiskKind kind;
  uint32_t subject;     // one of the cable's links, the switch, or the group, as the cabling numbers them
  Rational probability; // above 0, and may be 1; in the topology's table
} Risk;

// What a search knows of a risk.
typedef enum { RISK_UNKNOWN, RISK_UP, RISK_DOWN } RiskStatus;

// Cables come first, with the exits' last, then switches, then groups. What cannot fail is left out. Each
// list rises.
typedef struct Risks {
  Risk *items;
  size_t count;
  IndexLists links;     // by risk: the links that it takes down, with those to and from its switches
  IndexLists switches;  // by risk: the switches that it takes down
  IndexLists of_link;   // by link: the risks that take it down
  IndexLists of_switch; // by switch: the same
  // With bundles, `links` and `of_link` count a risk that takes down only some members of a link too, and
  // these say which members. They are empty if the topology is its own cabling.
  IndexLists members, of_member;
} Risks;

// The probabilities that the topology does not hold. They are in its table.
typedef struct {
  Rational cable_fail, switch_fail; // of those with none of their own
  bool only_core_fails;             // a cable with no core end never fails
  const Rational *group_fail;       // by group; NULL if no group fails
} RiskParameters;

Risks risks_of(const Topology *topology, const RiskParameters *parameters);

// Adds the lists to these risks, which it takes over.
Risks risks_from_items(const Topology *topology, Risk *items, size_t count);

void risks_release(Risks *risks);

// Whether so many of a bundle's members are down that it is. `status` is a RiskStatus by risk.
bool is_bundle_down(const Topology *topology, const Risks *risks, const uint8_t *status, LinkIndex link);

// `Bern -- Basel`, `Bern:2 -- Basel:1` among parallel cables, `Bern -> Basel` for a link with no way back,
// `exit transit1`, `switch Bern` or `group duct1`. The caller frees it.
char *risk_name(const Topology *topology, const Risk *risk);

// Their names, with the separator between them. The caller frees it.
char *names_of_risks(const Topology *topology, const Risks *risks, IndexList listed, const char *separator);

// `Bern:2`, or `Bern:swp3` where the port has a name. The caller frees it.
char *port_label(const Topology *topology, SwitchIndex at, uint32_t port);

// Whether another link joins the same switches in the same direction, so that only ports tell them apart.
bool has_parallel_link(const Topology *topology, SwitchIndex from, LinkIndex link);
