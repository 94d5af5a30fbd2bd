// What the steps share that find which of a file's edges are one cable.
#pragma once

#include "common/base/memo.h"
#include "master/input/draft/assembly.h"

// Makes two edges, of which `first` is the earlier, the two directions of one cable.
void make_twins(Assembly *assembly, uint32_t first, uint32_t second, bool shares_values);

// A port in a form that is equal for "Gig 0/1" and "GigabitEthernet0/1".
uint32_t short_port(Assembly *assembly, uint32_t port);

// NULL unless the port has a name.
static inline const char *name_of_port(const Assembly *assembly, uint32_t port) {
  return port != NO_PORT && port >= NAMED_PORT ? interned_bytes(&assembly->port_names, port - NAMED_PORT)
                                               : NULL;
}

// Whether two edges between the same nodes both have a port at one of them, and not the same.
bool have_other_ports(Assembly *assembly, const DraftEdge *a, const DraftEdge *b);

// Drops a row that adds no cable. The row that is kept gets its groups, and the values that it lacks itself.
// Returns an attribute in which the two differ, or NULL.
const DraftAttribute *absorb_row(Assembly *assembly, uint32_t kept, uint32_t repeat);

// The same, with a warning for the first difference. `has_warned` starts false.
void absorb_repeat(Assembly *assembly, uint32_t kept, uint32_t repeat, bool *has_warned);

// "Po1", "Port-channel1" and "1" get one handle. NO_HANDLE for a text that names no bundle.
uint32_t intern_bundle_name(Interner *names, const char *text);

// The same for all cables of that name between the edge's two nodes.
MemoKey bundle_key(const DraftEdge *edge, uint32_t name);

// The steps of pair_edges(), in their order.
void drop_rows_of_bundles(Assembly *assembly);
void drop_subinterfaces(Assembly *assembly);
bool merge_by_identifier(Assembly *assembly);
void split_by_direction(Assembly *assembly);
