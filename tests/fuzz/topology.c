// A topology in the format of FUZZED_FILE: whatever loads must be sound, and survive being written as DOT.
#include "master/network/network.h"
#include "master/network/readers.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void require_soundness(const Topology *topology) {
  require(topology->switches.count > 0, "there is a switch");
  const uint32_t *first = topology->first_link.items;
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    for (uint32_t i = first[s]; i < first[s + 1]; i++) {
      const Link *link = &topology->links.items[i];
      require(link->to < topology->switches.count && link->to != s, "a link leads to another switch");
      require(i == first[s] || link[-1].from_port < link->from_port, "ports rise");
      require(link->cost != NO_RATIONAL && link->cost != RATIONAL_ZERO, "costs are positive");
      require(link->fail == NO_RATIONAL ||
                  rational_compare(topology->rationals, link->fail, RATIONAL_ONE) <= 0,
              "fail is a probability");
    }
}

static void require_round_trip(const Topology *topology, const char *cost_attribute) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  topology_write_dot(topology, cost_attribute, out);
  fclose(out);
  Bytes content = {(uint8_t *)text, size, size};
  Error error = {0};
  Topology *reread = topology_from_bytes("written.dot", &content, NULL, &error);
  // A number such as 1e-50000 is too long for DOT once it is written as a fraction.
  require(reread || strstr(error.message, "longer than the limit"), error.message);
  require(!reread || (reread->switches.count == topology->switches.count &&
                      reread->links.count == topology->links.count &&
                      reread->host_ports.count == topology->host_ports.count),
          "a written topology reads back at the same size");
  error_clear(&error);
  topology_free(reread);
  RELEASE(content);
}

static void load(const uint8_t *data, size_t size, const char *file, const char *cost_attribute) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  Topology *topology = topology_from_bytes(file, &content, cost_attribute, &error);
  if (judged(topology, &error)) {
    require_soundness(topology);
    require_round_trip(topology, cost_attribute);
  }
  topology_free(topology);
  RELEASE(content);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  load(data, size, FUZZED_FILE, NULL);
  load(data, size, FUZZED_FILE, "km");
  return 0;
}
