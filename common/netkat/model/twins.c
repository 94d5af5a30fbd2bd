// Partition refinement. All switches with one diagram start in one class, and each round splits the classes
// by those of the next hops, until none splits.
#include "common/netkat/model/twins.h"

#include "common/base/tuning.h"

enum { DESTINATION_CLASS };

typedef struct {
  const SwitchCompiler *compiler;
  const Topology *topology;
  uint32_t *classes, *next_classes; // by switch
  uint32_t *arrivals;               // by link: the class of its arrival, among those of the far end
  Handles signature;
} Partition;

// A number for each arrival, which those share that lead to the same leaves.
static void push_arrival_classes(const Shape *shape, Handles *numbers) {
  size_t row_words = (size_t)shape->extents[SEEN_AXIS] * shape->extents[DETOUR_AXIS];
  Interner rows = {0};
  for (uint32_t arrival = 0; arrival < shape->extents[ARRIVAL_AXIS]; arrival++)
    PUSH(*numbers, intern(&rows, leaf_table(shape) + arrival * row_words, row_words * sizeof(uint32_t)));
  interner_release(&rows);
}

static void classify_arrivals(Partition *partition) {
  const Hops *hops = &partition->compiler->forwardings.hops;
  Handles starts = {0};
  Handles numbers = {0};
  for (uint32_t shape = 0; shape < interner_count(&hops->shapes); shape++) {
    PUSH(starts, (uint32_t)numbers.count);
    push_arrival_classes(shape_at(hops, shape), &numbers);
  }
  PUSH(starts, (uint32_t)numbers.count);
  for (LinkIndex link = 0; link < partition->topology->links.count; link++) {
    SwitchIndex to = partition->topology->links.items[link].to;
    if (is_destination(&partition->compiler->routes, to))
      continue;
    const uint32_t *start = starts.items + diagram_at(hops, partition->compiler->diagram_of[to])->shape;
    uint32_t place = start[0] + arrival_by_link(partition->compiler, link);
    partition->arrivals[link] = RESERVE(numbers, 1)[place < start[1] ? place : start[1] - 1];
  }
  RELEASE(starts);
  RELEASE(numbers);
}

// Returns the number of classes. The first round looks at the diagrams alone.
static uint32_t split_classes(Partition *partition, bool is_first) {
  const SwitchCompiler *compiler = partition->compiler;
  Interner signatures = {0};
  intern(&signatures, "", 0);
  for (SwitchIndex at = 0; at < partition->topology->switches.count; at++) {
    partition->next_classes[at] = DESTINATION_CLASS;
    if (is_destination(&partition->compiler->routes, at))
      continue;
    size_t slots = is_first ? 0 : shape_of_switch(compiler, at)->slot_count;
    uint32_t *words = RESERVE(partition->signature, 2 * slots + 1);
    for (size_t slot = 0; slot < slots; slot++) {
      LinkIndex link = slots_of(compiler, at)[slot];
      words[2 * slot] = partition->classes[partition->topology->links.items[link].to];
      words[2 * slot + 1] = partition->arrivals[link];
    }
    words[2 * slots] = is_first ? compiler->diagram_of[at] : partition->classes[at];
    partition->next_classes[at] = intern(&signatures, words, (2 * slots + 1) * sizeof *words);
  }
  memcpy(partition->classes, partition->next_classes, partition->topology->switches.count * sizeof(uint32_t));
  uint32_t count = interner_count(&signatures);
  interner_release(&signatures);
  return count;
}

static bool refine(Partition *partition) {
  size_t most_classes = partition->topology->switches.count / 2;
  uint32_t count = split_classes(partition, true);
  if (count <= most_classes)
    classify_arrivals(partition);
  for (int round = 0; round < MOST_TWIN_ROUNDS && count <= most_classes; round++) {
    uint32_t before = count;
    count = split_classes(partition, false);
    if (count == before)
      return true;
  }
  return false;
}

SwitchIndex *find_twins(const SwitchCompiler *compiler) {
  const Topology *topology = compiler->graph->topology;
  size_t count = topology->switches.count;
  Partition partition = {.compiler = compiler,
                         .topology = topology,
                         .classes = allocate(count, sizeof(uint32_t)),
                         .next_classes = allocate(count + 1, sizeof(uint32_t)),
                         .arrivals = allocate_zeroed(topology->links.count, sizeof(uint32_t))};
  SwitchIndex *twins = NULL;
  if (refine(&partition)) {
    SwitchIndex *first_of_class = partition.next_classes;
    for (SwitchIndex at = (SwitchIndex)count; at--;)
      first_of_class[partition.classes[at]] = at;
    twins = allocate(count, sizeof *twins);
    for (SwitchIndex at = 0; at < count; at++)
      twins[at] = first_of_class[partition.classes[at]];
  }
  free(partition.classes);
  free(partition.next_classes);
  free(partition.arrivals);
  RELEASE(partition.signature);
  return twins;
}
