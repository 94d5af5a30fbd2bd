// Small files, and what each must give. A network is spelt as its links, such as "a.1>b.2 1/10 *3 #1":
// switches and ports, then fail, cost and abtype where they are set. "h@a.3" is a host on a port.
#pragma once

// A case leaves out the members that it has no use for.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#include "master/input/network/network.h"
#include "tests/support/networks.h"

typedef struct {
  const char *text;
  const char *network; // or NULL, where the file must be refused
  const char *message; // part of the error, or of the only warning; NULL where there is neither
  const char *cost_attribute;
  const char *fail_from, *ends, *columns, *hosts, *without; // as the flags give them
  EdgeRule edges;
} Case;

void check_cases(const char *file, const Case *cases, size_t count);
#define CHECK_CASES(file, ...)                                                                               \
  check_cases(file, (const Case[]){__VA_ARGS__}, sizeof((const Case[]){__VA_ARGS__}) / sizeof(Case))

Topology *load_text(const char *file, const char *text, const char *cost_attribute, Error *error);
NetworkInput *load_text_with(const char *file, const char *text, const NetworkOptions *options, Error *error);

// The caller frees it.
char *spell_network(const Topology *topology);
