// Finds a cable, a switch or a group by the name that reports give it; see risk_name().
#pragma once

#include "common/network/risks.h"
#include "master/input/network_input.h"

typedef struct {
  RiskKind kind;
  uint32_t subject; // as in a Risk; a cable's link leaves the end that is named first
  bool is_one_way;  // it is written `Bern -> Basel`
} NamedRisk;

// A switch may also go by its bare name. The error lists the nearest names.
bool find_risk(NetworkInput *network, const char *name, NamedRisk *found, Error *error);

// What follows `group`, or NULL if the name is not that of a group.
const char *group_in(NetworkInput *network, const char *name);

// The end of a cable. `port` is a number or an interface's name, and "" stands for any.
typedef struct {
  SwitchIndex at;
  const char *port;
} CableEnd;

// `Bern` or `Bern:2`. It borrows the text, and `at` is NO_SWITCH if that names no switch.
CableEnd find_cable_end(NetworkInput *network, const char *text);

// Appends the links of the cabling from the first end to the second.
void list_links_between(const Topology *topology, CableEnd from, CableEnd to, Handles *links);

// Whether the text is the port's name or its number.
bool names_port_of(const Topology *topology, SwitchIndex at, uint32_t port, const char *text);

// Sets the error for a name that matches no risk. Returns false.
bool refuse_risk_name(NetworkInput *network, const char *name, Error *error);
