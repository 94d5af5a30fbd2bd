// One reader for each format of graph, and the choice between them.
#pragma once

#include "master/input/draft/draft.h"

// `text` is decoded, and ends with a NUL.
typedef bool Reader(Draft *draft, const char *text);

Reader read_dot, read_gml, read_graphml, read_node_link;

// NULL if the extension is none of ours.
Reader *reader_by_extension(const char *file);

// What is in no other format is taken for a link list.
Reader *reader_by_content(const char *text);

bool looks_like_json(const char *text);
