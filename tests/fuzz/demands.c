// A sheet of demands or of groups: whatever is read must fit the network, and be routed with nothing going
// missing.
#include "common/base/input.h"
#include "common/load/load.h"
#include "master/input/network/network.h"
#include "master/input/risks/demand_sheet.h"
#include "master/input/risks/group_sheet.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static NetworkInput *small_network(void) {
  static const char text[] =
      "graph { a [label=Bern]; a -- b [srlg=duct]; b -- 1 -- 2 -- a; a -- 1; out -- b }";
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), sizeof text};
  Error error = {0};
  return network_from_content(
      "net.dot", &content, &(NetworkOptions){.without = {"out", (char *[]){"out"}, 1}, .extras = WITH_RISKS},
      &error);
}

static void require_delivery(LoadQuestion *question, Rationals *table) {
  demands_normalise(&question->demands, question->topology, table);
  question->risks = risks_of(question->topology, &(RiskParameters){.cable_fail = RATIONAL_ONE});
  LoadAnswer answer;
  Error error = {0};
  require(answer_load(question, &IN_PROCESS, &answer, &error), "demands can be routed");
  require(answer.worst_lost == RATIONAL_ZERO, "no one cable cuts this network");
  load_answer_release(&answer);
}

static void read_sheets(const char *text) {
  NetworkInput *network = small_network();
  const Topology *topology = network->topology;
  LoadQuestion question = {topology, scheme_named("ecmp"), .max_failures = 1};
  Error error = {0};
  Rational fail = NO_RATIONAL;
  if (judged(read_group_sheet("input.csv", text, NULL, network, &fail, &error), &error))
    require(rational_compare(topology->rationals, fail, RATIONAL_ONE) <= 0, "a group has a probability");
  Units units = UNITS_UNKNOWN;
  if (judged(read_demand_sheet("input.csv", text, network, &question.demands, &units, &error), &error)) {
    FOR_EACH (demand, question.demands)
      require(demand->source < topology->switches.count && demand->target < topology->switches.count &&
                  demand->volume != NO_RATIONAL,
              "a demand has two switches and a volume");
    require_delivery(&question, network->rationals);
  }
  load_question_release(&question);
  network_input_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes content = copy_input(data, size);
  Error error = {0};
  if (judged(decode_text("input.csv", &content, &error), &error))
    read_sheets((const char *)content.items);
  RELEASE(content);
  return 0;
}
