#include "common/availability/question.h"

uint32_t *count_pairs_by_source(const AvailabilityQuestion *question) {
  const PairSource *sources = question->sources.items;
  uint32_t *counts = allocate_zeroed(question->sources.count + 1, sizeof *counts); // at first, their steps
  FOR_EACH (target, question->targets) {
    size_t own = target->first_source, end = own + target->source_count;
    counts[own]++;
    counts[end]--;
    BISECT(own, end, sources[probe].at < target->switches.items[0]);
    if (own < end && sources[own].at == target->switches.items[0]) {
      counts[own]--;
      counts[own + 1]++;
    }
  }
  for (size_t i = 1; i < question->sources.count; i++)
    counts[i] += counts[i - 1];
  return counts;
}

uint64_t count_pairs(const AvailabilityQuestion *question) {
  uint32_t *counts = count_pairs_by_source(question);
  uint64_t total = 0;
  for (size_t i = 0; i < question->sources.count; i++)
    total += counts[i];
  free(counts);
  return total;
}

void availability_question_release(AvailabilityQuestion *question) {
  FOR_EACH (target, question->targets)
    RELEASE(target->switches);
  RELEASE(question->targets);
  if (question->sources.capacity)
    RELEASE(question->sources);
  RELEASE(question->via);
}
