// A terminal's log with what routers print for `show ip bgp json`, or such a document by itself.
#pragma once

#include "master/input/exits/bgp_routes.h"

// Whether it is JSON or a router's output. It need not hold a table.
bool looks_like_log(const char *text);

// `has_table` says whether the log holds any.
bool read_bgp_log(const SheetText *text, BgpRoutes *routes, bool *has_table);
