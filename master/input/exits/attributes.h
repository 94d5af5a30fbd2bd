// BGP's path attributes, as routers print them and people type them.
#pragma once

#include "master/input/exits/exit_table.h"
#include "master/input/lsdb/scan.h"

enum { DEFAULT_LOCAL_PREF = 100, DEFAULT_AS_PATH_LENGTH = 1 };

// AS 0 is reserved (RFC 7607).
enum { NO_AS = 0 };

// What the choice of a route needs of an AS path. `(65001) 64501 64501 {64510,64511}` has the length 3, since
// a set counts as 1 and a confederation's segment as 0. Its first AS is 64501.
typedef struct {
  uint32_t length;
  uint32_t first_as; // NO_AS if the path is empty or starts with a set
} AsPath;

// Each reads all of the text.
bool parse_as_path(Slice text, AsPath *path);
bool parse_origin(Slice text, uint32_t *origin);

// As `64501`, `AS64501` or `1.10` (RFC 5396).
bool parse_as_number(Slice text, uint32_t *number);

// It may end with the ".0" that a data frame adds in a column with gaps.
bool parse_whole_number(Slice text, uint32_t *number);
