// A sheet of demands or of groups: whatever is read must fit the network, and be routed with nothing going
// missing.
#include "common/base/input.h"
#include "common/load/load.h"
#include "master/input/formats/json_demands.h"
#include "master/input/formats/readers.h"
#include "master/input/network/network.h"
#include "master/input/risks/demand_sheet.h"
#include "master/input/risks/group_sheet.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static NetworkInput *small_network(void) {
  static const char text[] = "graph { a [label=Bern]; a -- b [srlg=duct]; b -- 1 -- 2 -- a; a -- 1 [lag=x]; "
                             "a -- 1 [lag=x]; out -- b }";
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), sizeof text};
  Error error = {0};
  return network_from_content(
      "net.dot", &content, &(NetworkOptions){.without = {"out", (char *[]){"out"}, 1}, .extras = WITH_RISKS},
      &error);
}

static void require_delivery(LoadQuestion *question, Periods *periods, Rationals *table) {
  FOR_EACH (period, *periods) {
    FOR_EACH (demand, period->demands)
      require(demand->source < question->topology->switches.count &&
                  demand->target < count_possible_targets(question->topology) &&
                  demand->volume != NO_RATIONAL,
              "a demand has two switches and a volume");
    demands_normalise(&period->demands, question->topology, table);
  }
  question->demands = mean_demands(periods, question->topology, table);
  if (periods->count > 1)
    question->volumes = volumes_by_period(periods, &question->demands);
  question->risks =
      risks_of(question->topology, &(RiskParameters){.cable_fail = rational_fraction(table, 1, 2)});
  LoadAnswer answer;
  Error error = {0};
  require(answer_load(question, &IN_PROCESS, &answer, &error), "demands can be routed");
  require(answer.worst_lost == RATIONAL_ZERO, "no one cable cuts this network");
  load_answer_release(&answer);
}

static void read_sheets(SheetFile *file) {
  NetworkInput *network = small_network();
  const Topology *topology = network->topology;
  LoadQuestion question = {topology, scheme_named("ecmp"), .max_failures = 1};
  Error error = {0};
  SheetText text = text_of_sheet(file);
  if (judged(read_group_sheet(&text, NULL, network, &network->group_fails, &error), &error))
    require(is_probability(topology->rationals, network->group_fails.items[0]), "a group has a probability");
  network->customer_use = READS_SERVICE_LEVELS;
  Units units = UNITS_UNKNOWN;
  Periods periods = {0};
  bool done = !looks_like_json(text.text) || convert_json_demands(file, &network->intake, &error);
  text = text_of_sheet(file);
  if (judged(done && read_demand_sheet(&text, network, &periods, &units, &error), &error))
    require_delivery(&question, &periods, network->rationals);
  periods_release(&periods);
  load_question_release(&question);
  network_input_free(network);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  SheetFile file = {.file = copy_string("input.csv"), .content = copy_input(data, size)};
  Error error = {0};
  if (judged(decode_text(file.file, &file.content, &error), &error))
    read_sheets(&file);
  sheet_file_release(&file);
  return 0;
}
