#include "common/routing/shortest_paths.h"

static void index_links(Outage *outage) {
  const Topology *topology = outage->graph->topology;
  outage->ends = allocate(topology->links.count, sizeof(LinkEnds));
  RESERVE(outage->words, topology->switches.count);
  outage->words.count = topology->switches.count;
  for (SwitchIndex from = 0; from < topology->switches.count; from++) {
    uint32_t word = from;
    LinkIndex first = topology->first_link.items[from];
    outage->words.items[word] = (LinkWord){first, first, NO_HANDLE};
    FOR_EACH_LINK (link, topology, from) {
      if (link - first == LIMB_BITS) {
        first = link;
        outage->words.items[word].next = (uint32_t)outage->words.count;
        word = (uint32_t)outage->words.count;
        PUSH(outage->words, (LinkWord){first, first, NO_HANDLE});
      }
      outage->words.items[word].end++;
      outage->ends[link] = (LinkEnds){from, topology->links.items[link].to, word, link - first};
    }
  }
}

static void measure_links(Outage *outage) {
  enum { SPARE_BITS = 2 }; // for infinity, and for the sum of two infinities
  size_t count = outage->graph->topology->links.count;
  mpz_t length;
  mpz_t total;
  mpz_inits(length, total, NULL);
  for (LinkIndex link = 0; link < count; link++) {
    exact_length(outage->graph, link, length);
    mpz_add(total, total, length);
  }
  mpz_add_ui(total, total, 1); // so that no path is just 1 short of infinity
  size_t width = outage->width = limbs_for_bits(mpz_sizeinbase(total, 2) + SPARE_BITS);
  outage->up_lengths = allocate(count, width * sizeof(Limb));
  for (LinkIndex link = 0; link < count; link++) {
    exact_length(outage->graph, link, length);
    limbs_from_integer(outage->up_lengths + link * width, length, width);
  }
  mpz_clears(length, total, NULL);
  outage->lengths = copy_array(outage->up_lengths, count, width * sizeof(Limb));
  outage->infinity = allocate_zeroed(width, sizeof(Limb));
  outage->infinity[width - 1] = (Limb)1 << (LIMB_BITS - SPARE_BITS);
}

Outage *outage_new(const RoutingGraph *graph, const Risks *risks) {
  size_t switch_count = graph->topology->switches.count;
  Outage *outage = allocate(1, sizeof *outage);
  *outage = (Outage){.graph = graph,
                     .risks = risks,
                     .link_causes = allocate_zeroed(graph->topology->links.count, sizeof(uint32_t)),
                     .switch_causes = allocate_zeroed(switch_count, sizeof(uint32_t)),
                     .last_repair = allocate_zeroed(switch_count, sizeof(uint64_t)),
                     .queue = allocate(switch_count + 1, sizeof(SwitchIndex)),
                     .queue_position = allocate_zeroed(switch_count, sizeof(uint32_t))};
  index_links(outage);
  measure_links(outage);
  outage->is_plain = outage->width == 1 && outage->words.count == switch_count;
  outage->sum = allocate(outage->width, sizeof(Limb));
  RESERVE(outage->cut, graph->topology->links.count);
  RESERVE(outage->settled, switch_count);
  RESERVE(outage->orphans, switch_count + 1);
  return outage;
}

void outage_free(Outage *outage) {
  if (!outage)
    return;
  void *blocks[] = {outage->ends,
                    outage->words.items,
                    outage->failures.items,
                    outage->link_causes,
                    outage->switch_causes,
                    outage->cut.items,
                    outage->lengths,
                    outage->up_lengths,
                    outage->infinity,
                    outage->changes.items,
                    outage->saved.items,
                    outage->settled.items,
                    outage->orphans.items,
                    outage->last_repair,
                    outage->queue,
                    outage->queue_position,
                    outage->sum};
  for (size_t i = 0; i < LENGTH(blocks); i++)
    free(blocks[i]);
  free(outage);
}

BY_WIDTH void fail(Outage *outage, RiskIndex risk, size_t width) {
  PUSH(outage->failures, (Failure){risk, outage->cut.count, outage->changes.count, outage->saved.count});
  IndexList links = index_list(&outage->risks->links, risk);
  FOR_EACH (link, links)
    if (!outage->link_causes[*link]++) {
      outage->cut.items[outage->cut.count++] = *link;
      limbs_copy(outage->lengths + *link * width, outage->infinity, width);
    }
  IndexList switches = index_list(&outage->risks->switches, risk);
  FOR_EACH (at, switches)
    outage->switch_causes[*at]++;
}

void outage_fail(Outage *outage, RiskIndex risk) {
  if (outage->is_plain)
    fail(outage, risk, 1);
  else
    fail(outage, risk, outage->width);
}

BY_WIDTH void restore(Outage *outage, bool is_plain) {
  size_t width = is_plain ? 1 : outage->width;
  Failure failure = POP(outage->failures);
  for (size_t i = outage->changes.count; i-- > failure.first_change;) {
    PathChange change = outage->changes.items[i];
    const Limb *saved = outage->saved.items + change.saved;
    FOR_EACH_WORD_IF(is_plain, word, outage->words.items, change.at)
    change.paths->best[word] = *saved++;
    limbs_copy(change.paths->distances + change.at * width, saved, width);
  }
  IndexList links = index_list(&outage->risks->links, failure.risk);
  FOR_EACH (link, links)
    if (!--outage->link_causes[*link])
      limbs_copy(outage->lengths + *link * width, outage->up_lengths + *link * width, width);
  IndexList switches = index_list(&outage->risks->switches, failure.risk);
  FOR_EACH (at, switches)
    outage->switch_causes[*at]--;
  outage->cut.count = failure.first_cut;
  outage->changes.count = failure.first_change;
  outage->saved.count = failure.first_saved;
}

void outage_restore(Outage *outage) {
  if (outage->is_plain)
    restore(outage, true);
  else
    restore(outage, false);
}
