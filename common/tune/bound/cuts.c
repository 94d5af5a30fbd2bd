#include "common/tune/bound/cuts.h"

#include "common/base/tuning.h"

#include <sys/param.h>

// A ball is the nodes that are nearest to a centre. Each array has a place for each node.
typedef struct {
  uint32_t *ranks;              // the size of the largest ball that lacks the node
  double *volumes, *capacities; // by size: what enters that ball, less what enters the one before
} Balls;

static void rank_nodes(PricedNetwork *network, SwitchIndex centre, uint32_t *ranks) {
  find_cheapest_paths(network, only_switch(&centre));
  uint32_t rank = ranks[centre] = 0;
  FOR_EACH (at, latest_update(&network->routes).moved)
    ranks[*at] = ++rank;
}

// It enters the balls that have its end, and lack its start.
static void add_crossing(double *differences, uint32_t start, uint32_t end, double amount) {
  if (end < start)
    differences[end] += amount, differences[start] -= amount;
}

static void measure_balls(const PricedNetwork *network, const bool *has_path, Balls balls) {
  const Topology *cabling = network->cabling;
  for (SwitchIndex from = 0; from < cabling->switches.count; from++)
    balls.volumes[from] = balls.capacities[from] = 0;
  for (SwitchIndex from = 0; from < cabling->switches.count; from++)
    FOR_EACH_LINK (link, cabling, from) {
      double per_amount = network->per_amount[network->carriers.items[link]];
      if (!network->is_down[link])
        add_crossing(balls.capacities, balls.ranks[from], balls.ranks[cabling->links.items[link].to],
                     per_amount > 0 ? 1 / per_amount : 1e3);
    }
  for (uint32_t destination = 0; destination < count_lists(&network->destinations); destination++) {
    uint32_t farthest = 0;
    FOR_EACH (at, index_list(&network->destinations, destination))
      farthest = MAX(farthest, balls.ranks[*at]);
    for (size_t i = network->first_demands.items[destination];
         i < network->first_demands.items[destination + 1]; i++)
      if (has_path[i])
        add_crossing(balls.volumes, balls.ranks[network->question->demands.items[i].source], farthest,
                     share_in_period(&network->shares, i, network->period));
  }
}

static void try_centre(PricedNetwork *network, SwitchIndex centre, const bool *has_path, Balls balls,
                       double *best, uint32_t *cut) {
  const Topology *cabling = network->cabling;
  rank_nodes(network, centre, balls.ranks);
  measure_balls(network, has_path, balls);
  uint32_t best_rank = NO_HANDLE;
  double volume = 0, capacity = 0;
  for (uint32_t rank = 0; rank + 1 < cabling->switches.count; rank++) {
    volume += balls.volumes[rank];
    capacity += balls.capacities[rank];
    if (volume > 1e-12 && volume > *best * capacity * (1 + 1e-9) && capacity > 0)
      *best = volume / capacity, best_rank = rank;
  }
  if (best_rank == NO_HANDLE)
    return;
  memset(cut, 0, cabling->links.count * sizeof *cut);
  for (SwitchIndex from = 0; from < cabling->switches.count; from++)
    FOR_EACH_LINK (link, cabling, from) {
      LinkIndex carrier = network->carriers.items[link];
      cut[carrier] |= balls.ranks[from] > best_rank &&
                      balls.ranks[cabling->links.items[link].to] <= best_rank && !network->is_down[link] &&
                      network->per_amount[carrier] > 0;
    }
}

void find_tight_cut(PricedNetwork *network, const uint32_t *prices, const bool *has_path, uint32_t *cut) {
  const Topology *cabling = network->cabling;
  size_t count = cabling->switches.count;
  Balls balls = {allocate(count, sizeof(uint32_t)), allocate(count, sizeof(double)),
                 allocate(count, sizeof(double))};
  bool *is_tried = allocate_zeroed(count, sizeof *is_tried);
  double best = 0;
  set_prices(network, prices);
  memset(cut, 0, cabling->links.count * sizeof *cut);
  for (int turn = 0; turn < CENTRES_OF_CUTS; turn++) {
    LinkIndex dearest = NO_LINK;
    for (LinkIndex link = 0; link < cabling->links.count; link++)
      if (!is_tried[cabling->links.items[link].to] &&
          prices[link] > (dearest == NO_LINK ? 0 : prices[dearest]))
        dearest = link;
    if (dearest == NO_LINK)
      break;
    is_tried[cabling->links.items[dearest].to] = true;
    try_centre(network, cabling->links.items[dearest].to, has_path, balls, &best, cut);
  }
  free(is_tried);
  free(balls.ranks);
  free(balls.volumes);
  free(balls.capacities);
}
