// Finds a cable, a switch or a group by the name that reports give it; see risk_name().
#pragma once

#include "common/network/risks.h"
#include "master/input/network_input.h"

typedef struct {
  RiskKind kind;
  uint32_t subject; // as in a Risk; a cable's link leaves the end that is named first
  bool is_one_way;  // it is written `Bern -> Basel`
  bool spans_lan;   // it is named by the two switches of a LAN, and is the first one's attachment
} NamedRisk;

// A switch may also go by its bare name. The error lists the nearest names.
bool find_risk(NetworkInput *network, const char *name, NamedRisk *found, Error *error);

// What follows `group`, or NULL if the name is not that of a group.
const char *group_in(NetworkInput *network, const char *name);

// The same for `exit NAME`.
const char *exit_in(NetworkInput *network, const char *name);

// The end of a cable. `port` is a number or an interface's name, and "" stands for any.
typedef struct {
  SwitchIndex at;
  const char *port;
} CableEnd;

// `Bern` or `Bern:2`. It borrows the text, and `at` is NO_SWITCH if that names no switch.
CableEnd find_cable_end(NetworkInput *network, const char *text);

// Appends the links of the cabling from the first end to the second. If there is none, a LAN that has just
// those two stands for a cable, and gives the link to it.
void list_links_between(const Topology *topology, CableEnd from, CableEnd to, Handles *links);

// For a link to a LAN that has just two attachments: the link from there to the other switch. Else NO_LINK.
LinkIndex onward_link(const Topology *cabling, LinkIndex attachment);

// Whether the text is the port's name or its number.
bool names_port_of(const Topology *topology, SwitchIndex at, uint32_t port, const char *text);

// Sets the error for a name that matches no risk. Returns false.
bool refuse_risk_name(NetworkInput *network, const char *name, Error *error);
