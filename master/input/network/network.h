// Topologies as users name them: files, generators, and the names of switches.
#pragma once

#include "common/network/topology.h"
#include "master/input/draft/options.h"
#include "master/input/routers/matches.h"

// `source` is a file, a folder of databases, "-", or a generator such as "fattree:4". The result has at least
// one switch. Returns NULL on error.
NetworkInput *network_read(const char *source, const NetworkOptions *options, Error *error);

// Reads a file's bytes, and releases them. The extension of `path` gives the format, or else the content
// does.
NetworkInput *network_from_content(const char *path, Bytes *content, const NetworkOptions *options,
                                   Error *error);

// Whether the name alone says so: a generator, or a file with a topology's extension.
bool names_topology(const char *source);

// By identifier, or by a unique label. An identifier that is also another switch's label adds a warning to
// the network. Returns NO_SWITCH with an error that says why: a host, a node that is left out, a label that
// several share, or an unknown name, for which it suggests the nearest.
SwitchIndex find_switch(NetworkInput *network, const char *name, Error *error);

// What a name in a flag or a sheet stands for. It never fails, and warns of nothing.
typedef enum { NAME_UNKNOWN, NAME_SWITCH, NAME_SHARED_LABEL, NAME_HOST, NAME_LEFT_OUT } NameKind;
NameKind name_kind(NetworkInput *network, const char *name);

// Whether the name is no switch, but a destination of --exits, or a prefix or an address in a network that
// has such.
bool names_prefix(NetworkInput *network, const char *name);

// For such a name. Unless it is found, the error says why not.
PrefixLookup find_prefix(NetworkInput *network, const char *name, uint32_t *target, Error *error);

// Call it after adding a name, so that the next lookup sees it.
void forget_names(NetworkInput *network);

// The name to write in a file that will be read back: the label if that finds this switch, else the
// identifier.
const char *name_to_write(NetworkInput *network, SwitchIndex at);

// The attributes under which to write the links' costs and lengths, and the unit of the second. Each may be
// NULL.
typedef struct {
  const char *cost, *length, *length_unit;
} WrittenLengths;

// As DOT with ports, which reads back as the same topology. Exits are left out, since --exits adds them.
void topology_write_dot(const Topology *topology, WrittenLengths lengths, FILE *out);
