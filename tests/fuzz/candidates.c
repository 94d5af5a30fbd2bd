// A sheet of candidates: whatever is read must make sound networks, alone and all together.
#include "master/input/network/candidates.h"
#include "common/network/soundness.h"
#include "master/input/network/network.h"
#include "tests/fuzz/fuzz.h"

static const char NETWORK[] =
    "graph { edge [metric=1, capacity=\"1G\"]; a -- b [lag=ae1]; a -- b [lag=ae1]; b -- c [srlg=duct];"
    "lan [pseudonode=true]; c -- lan -- d; d -- a [dir=forward] }";

static void require_sound_variants(const Topology *topology, PlanCandidates candidates) {
  Variant all = variant_of(topology);
  FOR_EACH (candidate, candidates) {
    require(edits_fit(topology, candidate->edits.items, candidate->edits.count),
            "a worker would take the edits");
    Variant alone = variant_of(topology);
    APPEND(alone.edits, candidate->edits);
    APPEND(all.edits, candidate->edits);
    require(variant_apply(&alone) && !topology_flaw(&alone.cabling), "a candidate makes a sound network");
    variant_release(&alone);
  }
  require(!variant_apply(&all) || !topology_flaw(&all.cabling),
          "so do all, unless a bundle's members then differ");
  variant_release(&all);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  StoredInput input = store_input(data, size);
  Bytes content = copy_input((const uint8_t *)NETWORK, strlen(NETWORK));
  Error error = {0};
  NetworkOptions options = {.cost = "metric", .candidates = input.path, .extras = WITH_RISKS | WITH_TRAFFIC};
  NetworkInput *network = network_from_content("net.dot", &content, &options, &error);
  PlanCandidates candidates = {0};
  if (judged(network, &error) &&
      judged(list_plan_candidates(network, NULL, NO_RATIONAL, &candidates, &error), &error))
    require_sound_variants(network->topology, candidates);
  plan_candidates_release(&candidates);
  network_input_free(network);
  stored_input_release(&input);
  return 0;
}
