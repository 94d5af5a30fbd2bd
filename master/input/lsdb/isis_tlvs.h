// What the readers of an LSP's body share. Each returns whether the line was its own.
#pragma once

#include "master/input/lsdb/text_reader.h"

bool read_neighbour(TextReader *reader, Slice id, uint32_t metric, bool is_narrow);

// For a neighbour or a prefix that is not of the standard IPv4 topology.
bool skip_other_topology(TextReader *reader);

// The hostname, the router ID, and the addresses and IDs of the last neighbour's link.
bool read_common_tlv(TextReader *reader, Slice rest);
