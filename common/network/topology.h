// A network as the models see it: switches, the one-way links between them, and where hosts attach.
#pragma once

#include "common/base/error.h"
#include "common/base/rational.h"

typedef uint32_t SwitchIndex; // from 0, in the file's order
#define NO_SWITCH NO_HANDLE

// Links from one switch to other switches. Each needs a field and a level of nesting in the model.
enum { HIGHEST_DEGREE = 8192 };

// Nodes are switches and hosts; links are one-way; a name's length is in bytes.
enum { MOST_NODES = 10000000, MOST_LINKS = 50000000, LONGEST_NAME = 4096 };

typedef enum { LEVEL_NONE, LEVEL_EDGE, LEVEL_AGGREGATION, LEVEL_CORE } Level;

// As files spell it.
const char *level_name(Level level);

typedef struct {
  const char *id;    // the node's identifier in the file
  const char *label; // what reports show: its label if it has one, else its id
  Level level;
} Switch;

typedef struct {
  SwitchIndex to;
  uint32_t from_port, to_port;
  Rational fail; // NO_RATIONAL where --fail applies
  Rational cost; // positive; RATIONAL_ONE without --cost
  uint32_t abtype;
} Link;

// A switch port that a host is linked to, in either direction.
typedef struct {
  uint32_t port;
  uint32_t host; // an index into `hosts`
} HostPort;

typedef struct {
  Rationals *rationals;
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
  VECTOR(char *) warnings; // for the command to print
} Topology;

// An empty topology with its own rationals.
Topology *topology_new(void);
void topology_free(Topology *topology);
