// A topology in the format of FUZZED_FILE: whatever loads must be sound, and survive being written as DOT.
#include "common/network/soundness.h"
#include "master/input/network/network.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void require_round_trip(const Topology *topology, const char *cost_attribute) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  topology_write_dot(topology, (WrittenLengths){.cost = cost_attribute}, out);
  fclose(out);
  Bytes content = {(uint8_t *)text, size, size};
  Error error = {0};
  NetworkInput *reread = network_from_content("written.dot", &content, &(NetworkOptions){0}, &error);
  // A number such as 1e-50000 is too long for DOT once it is written as a fraction.
  require(reread || strstr(error.message, "longer than the limit"), error.message);
  require(!reread || (reread->topology->switches.count == topology->switches.count &&
                      reread->topology->links.count == topology->links.count &&
                      reread->topology->host_ports.count == topology->host_ports.count),
          "a written topology reads back at the same size");
  error_clear(&error);
  network_input_free(reread);
}

static void load(const uint8_t *data, size_t size, NetworkOptions options) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  NetworkInput *network = network_from_content(FUZZED_FILE, &content, &options, &error);
  if (judged(network, &error)) {
    const char *flaw = topology_flaw(network->topology);
    require(!flaw, flaw);
    require_round_trip(network->topology, options.cost);
  }
  network_input_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  load(data, size, (NetworkOptions){0});
  load(data, size, (NetworkOptions){.cost = "km", .extras = WITH_RISKS | WITH_TRAFFIC | WITH_DEMANDS});
  return 0;
}
