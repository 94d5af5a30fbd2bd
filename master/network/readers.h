// One reader for each format. `text` is decoded, and ends with a NUL.
#pragma once

#include "master/network/draft.h"

typedef bool Reader(Draft *draft, const char *text);

Reader read_dot, read_gml, read_graphml, read_link_list;

// Decodes a file's bytes and reads them. The extension of `file` gives the format, or else the content does.
Topology *topology_from_bytes(const char *file, Bytes *content, const char *cost_attribute, Error *error);
