// Dijkstra's search, in which a hop costs the links that must be down for it. Any bound may be the one that
// is used up, so failures may cease at any point of a trip. A packet is lost if it is dropped, or if failures
// have ceased and it cannot arrive. The latter finds a loop which only a further failure would break.
#include "common/netkat/analysis/least_failures.h"

#include "common/base/heap.h"
#include "common/netkat/analysis/packet_search.h"

enum { FAILING, CEASED }; // a packet's phases

typedef struct {
  uint32_t failures, packet;
} Candidate;

typedef struct {
  PacketSearch search;
  Handles failures; // by packet: the fewest that are known to lead to it
  VECTOR(Candidate) queue;
  uint32_t least; // that are known to lose a packet
} FailureSearch;

static bool has_fewer_failures(const void *a, const void *b, void *context) {
  (void)context;
  return ((const Candidate *)a)->failures < ((const Candidate *)b)->failures;
}

static uint32_t reach(FailureSearch *work, Packet packet, uint32_t phase, uint32_t failures) {
  packet.phase = phase;
  uint32_t number = number_packet(&work->search, packet);
  if (number == work->failures.count)
    PUSH(work->failures, NO_BOUND);
  if (failures < work->failures.items[number]) {
    work->failures.items[number] = failures;
    HEAP_PUSH(work->queue, has_fewer_failures, {failures, number});
  }
  return number;
}

static void follow_draw(FailureSearch *work, Candidate from, uint32_t down_count, uint32_t phase) {
  PacketSearch *search = &work->search;
  uint32_t failures = from.failures + down_count;
  if (!search->steps.count && failures < work->least)
    work->least = failures;
  FOR_EACH (step, search->steps) {
    uint32_t next = failures < work->least ? reach(work, step->packet, phase, failures) : NO_HANDLE;
    if (search->packet.phase == CEASED && next != NO_HANDLE)
      PUSH(search->moves, {from.packet, next});
  }
}

static void expand(FailureSearch *work, Candidate from) {
  PacketSearch *search = &work->search;
  take_packet(search, search->packets.items[from.packet]);
  if (search->packet.phase == CEASED) {
    follow_draw(work, from, draw_links(search, 0, 0), CEASED);
    return;
  }
  reach(work, search->packet, CEASED, from.failures);
  for (uint32_t tiers = 0; tiers <= search->tier_count; tiers++) {
    uint32_t down_count = draw_links(search, tiers, NO_BOUND);
    follow_draw(work, from, down_count, FAILING);
    // A dead link is up if failures cease before its turn.
    for (uint32_t allowed = 1; search->has_dead_links && allowed < down_count; allowed++)
      follow_draw(work, from, draw_links(search, tiers, allowed), CEASED);
  }
}

// All that a packet reaches after failures have ceased costs no more than it does, and so has been expanded.
static void take_in_traps(FailureSearch *work) {
  bool *can_arrive = find_arriving(&work->search);
  for (uint32_t number = 0; number < work->failures.count; number++)
    if (work->search.packets.items[number].phase == CEASED && !can_arrive[number] &&
        work->failures.items[number] < work->least)
      work->least = work->failures.items[number];
  free(can_arrive);
}

uint32_t find_least_lossy_bound(const RoutingGraph *graph, const ModelParameters *parameters,
                                size_t *unreachable_count) {
  ModelParameters unbounded = *parameters;
  unbounded.max_failures = NO_BOUND;
  FailureSearch work = {.least = NO_BOUND};
  packet_search_init(&work.search, graph, &unbounded);
  Packet entering;
  for (SwitchIndex at = 0; at < graph->topology->switches.count; at++)
    if (find_entering_packet(&work.search, at, &entering))
      reach(&work, entering, FAILING, 0);
  while (work.queue.count && work.queue.items->failures < work.least) {
    Candidate next = work.queue.items[0];
    HEAP_DROP_FIRST(work.queue, has_fewer_failures);
    if (next.failures == work.failures.items[next.packet] &&
        !has_arrived(&work.search, work.search.packets.items[next.packet]))
      expand(&work, next);
  }
  take_in_traps(&work);
  *unreachable_count = work.search.routes.unreachable_count;
  packet_search_release(&work.search);
  RELEASE(work.failures);
  RELEASE(work.queue);
  return work.least;
}
