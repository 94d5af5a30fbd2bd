#include "common/tune/lanes/lane_judge.h"

#include "common/base/powers.h"
#include "common/load/load.h"
#include "common/tune/lanes/fullest_cases.h"
#include "common/tune/stretch.h"

#include <math.h>
#include <sys/param.h>

// How far a load may be off after some repairs, as a share of the total volume.
#define FLOAT_DRIFT 2e-6

typedef struct {
  CaseBlock block;
  MetricScore score, tried; // its peak is in the maker's units
} WatchedBlock;

typedef struct {
  Judge judge; // first, so that this is one too
  BlockMaker maker;
  Stretch stretch;
  WatchedBlock *blocks;
  size_t block_count;
  uint32_t *given_lengths; // by link
  double length_of_one;    // of a metric
  CostCurve curve;
  Handles watched; // the cases in the blocks
  bool asks_load;  // which those are
  Handles changed_links;
  uint32_t moves_since_ordering;
} LaneJudge;

static uint32_t length_of(const LaneJudge *lanes, LinkIndex link, Metric metric) {
  return metric == AS_GIVEN ? lanes->given_lengths[link]
                            : (uint32_t)MAX(1, metric * lanes->length_of_one + 0.5);
}

static void set_lengths(LaneJudge *lanes, uint32_t setting) {
  LaneGraph *graph = &lanes->maker.network.graph;
  FOR_EACH (link, lanes->judge.settings->items[setting].links)
    graph->lengths[*link] =
        fill_word(length_of(lanes, *link, lanes->judge.metrics[setting]), graph->distance_size);
}

static MetricScore score_block(const LaneJudge *lanes, CaseBlock *block) {
  lanes->maker.kernel->score(&lanes->maker.network, block, lanes->curve);
  MetricScore score = {0, 0};
  for (size_t lane = 0; lane < CASE_LANES; lane++) {
    score.cost += block->costs.lanes[lane];
    score.peak = MAX(score.peak, block->peaks.lanes[lane]);
  }
  return score;
}

// Below the floor, a power would be too small for a float's full speed.
static CostCurve curve_for(double peak, unsigned squarings) {
  return (CostCurve){peak > 0 ? (float)(1 / peak) : 0, (float)root_of(0x1p-120, squarings), squarings};
}

static void add_up_scores(LaneJudge *lanes) {
  MetricScore *sum = &lanes->judge.score;
  *sum = (MetricScore){0, 0};
  for (const WatchedBlock *watched = lanes->blocks; watched < lanes->blocks + lanes->block_count; watched++) {
    sum->cost += watched->score.cost;
    sum->peak = MAX(sum->peak, watched->score.peak * lanes->maker.unit);
  }
}

static void score_all(LaneJudge *lanes) {
  for (size_t i = 0; i < lanes->block_count; i++)
    lanes->blocks[i].score = score_block(lanes, &lanes->blocks[i].block);
  add_up_scores(lanes);
}

static void rescale(Judge *judge, unsigned squarings) {
  LaneJudge *lanes = (LaneJudge *)judge;
  lanes->curve = curve_for(judge->score.peak / lanes->maker.unit, squarings);
  score_all(lanes);
}

static bool is_hop_in_first_lane(const void *hops, SwitchIndex from, LinkIndex link) {
  (void)from;
  return ((const CaseSet *)hops)[link] & 1;
}

static bool fits_stretch_to(LaneJudge *lanes, size_t destination) {
  const CaseSet *hops = lanes->blocks->block.hops + destination * lanes->maker.network.link_count;
  lanes->maker.scratch.steps += lanes->maker.network.link_count / 8;
  return fits_stretch(&lanes->stretch, lanes->maker.first_demands.items[destination],
                      (HopTest){is_hop_in_first_lane, hops});
}

// After the first block has taken in a move. Only destinations with other intact routes need a look.
static bool keeps_stretch(LaneJudge *lanes) {
  size_t checked = SIZE_MAX;
  if (lanes->stretch.limits)
    FOR_EACH (saved, lanes->maker.scratch.hops) {
      size_t destination =
          (size_t)(saved->place - lanes->blocks->block.hops) / lanes->maker.network.link_count;
      if (destination != checked && (*saved->place ^ saved->earlier) & 1 &&
          !fits_stretch_to(lanes, checked = destination))
        return false;
    }
  return true;
}

static void count_steps(LaneJudge *lanes) {
  lanes->judge.steps += lanes->maker.scratch.steps;
  lanes->maker.scratch.steps = 0;
}

// A place is a lane of all blocks together.
static float *emphasis_at(const LaneJudge *lanes, size_t place, uint32_t gauge) {
  return &lanes->blocks[place / CASE_LANES].block.emphasis[gauge].lanes[place % CASE_LANES];
}

static void restore_emphases(LaneJudge *lanes, Emphases emphases) {
  for (size_t place = 0; place < lanes->watched.count; place++) {
    size_t next = 0;
    BISECT(next, emphases.count, emphases.items[probe].where < lanes->watched.items[place]);
    for (; next < emphases.count && emphases.items[next].where == lanes->watched.items[place]; next++)
      if (emphases.items[next].link < lanes->maker.network.gauge_count)
        *emphasis_at(lanes, place, emphases.items[next].link) =
            1 + (float)emphases.items[next].excess * EMPHASIS_UNIT;
  }
}

static bool choose_cases(LaneJudge *lanes, const Budget *budget) {
  size_t most = lanes->block_count * CASE_LANES;
  if (!lanes->asks_load)
    return find_fullest_cases(&lanes->maker, &lanes->blocks->block, most, budget, &lanes->watched);
  const LoadQuestion *question = lanes->maker.shares.question;
  Variant variant = variant_of(question->topology);
  LoadQuestion changed = with_metrics(question, lanes->judge.settings, lanes->judge.metrics, &variant);
  find_causes_of_peaks(&lanes->maker, &changed, most, &lanes->watched);
  variant_release(&variant);
  return true;
}

static double start(Judge *judge, const Metric *metrics, Emphases emphases, const Budget *budget) {
  LaneJudge *lanes = (LaneJudge *)judge;
  BlockMaker *maker = &lanes->maker;
  memmove(judge->metrics, metrics, judge->settings->count * sizeof *metrics);
  for (uint32_t setting = 0; setting < judge->settings->count; setting++)
    set_lengths(lanes, setting);
  reset_order(maker);
  lanes->moves_since_ordering = 0;
  lanes->curve = curve_for(1, 0);
  bool is_whole = choose_cases(lanes, budget);
  for (size_t first = 0; first < lanes->block_count * CASE_LANES; first += CASE_LANES) {
    size_t from = MIN(first, lanes->watched.count - 1);
    fill_block(maker, &lanes->blocks[first / CASE_LANES].block,
               (IndexList){lanes->watched.items + from, MIN(CASE_LANES, lanes->watched.count - from)});
  }
  order_vertices(&maker->network, &lanes->blocks->block);
  restore_emphases(lanes, emphases);
  score_all(lanes);
  bool fits = is_whole;
  for (size_t destination = 0; lanes->stretch.limits && destination < maker->first_demands.count;
       destination++)
    fits &= fits_stretch_to(lanes, destination);
  count_steps(lanes);
  return fits ? judge->score.peak : INFINITY;
}

static void take_in(LaneJudge *lanes, MetricMove move) {
  exchange_metrics(&lanes->judge, move);
  FOR_EACH (change, move)
    set_lengths(lanes, change->setting);
}

// Returns how many blocks have taken in the move, and whether it is good. It gives up once the move would be
// bad if the later blocks stayed as they are.
static size_t try_in_blocks(LaneJudge *lanes, MetricScore most, bool *is_good) {
  BlockMaker *maker = &lanes->maker;
  double cost = 0, earlier_cost = 0;
  size_t count = 0;
  for (*is_good = true; *is_good && count < lanes->block_count; count++) {
    WatchedBlock *watched = &lanes->blocks[count];
    CaseBlock *block = &watched->block;
    memcpy(block->earlier_loads, block->loads, maker->network.gauge_count * sizeof(CaseAmounts));
    maker->kernel->reroute(&maker->network, block, &maker->scratch, view_list(lanes->changed_links));
    maker->scratch.steps += maker->network.gauge_count / 4 + maker->network.destination_count / 4;
    watched->tried = score_block(lanes, block);
    cost += watched->tried.cost;
    earlier_cost += watched->score.cost;
    double rest = count + 1 < lanes->block_count ? lanes->judge.score.cost - earlier_cost : 0;
    *is_good = cost + rest <= most.cost && watched->tried.peak * maker->unit <= most.peak &&
               (count || keeps_stretch(lanes));
  }
  return count;
}

static bool try_move(Judge *judge, MetricMove move, MetricScore most) {
  LaneJudge *lanes = (LaneJudge *)judge;
  BlockMaker *maker = &lanes->maker;
  take_in(lanes, move);
  lanes->changed_links.count = 0;
  FOR_EACH (change, move)
    APPEND(lanes->changed_links, judge->settings->items[change->setting].links);
  bool is_good;
  size_t count = try_in_blocks(lanes, most, &is_good);
  count_steps(lanes);
  for (WatchedBlock *watched = lanes->blocks; watched < lanes->blocks + count; watched++) {
    CaseAmounts *loads = watched->block.loads;
    if (is_good) {
      watched->score = watched->tried;
    } else {
      watched->block.loads = watched->block.earlier_loads;
      watched->block.earlier_loads = loads;
    }
  }
  if (!is_good) {
    maker->kernel->undo(&maker->scratch);
    take_in(lanes, move);
    return false;
  }
  maker->scratch.line_count = maker->scratch.hops.count = 0;
  add_up_scores(lanes);
  if (++lanes->moves_since_ordering % MOVES_BETWEEN_ORDERINGS == 0)
    order_vertices(&maker->network, &lanes->blocks->block);
  return true;
}

static void emphasise(Judge *judge, double target) {
  LaneJudge *lanes = (LaneJudge *)judge;
  float limit = (float)(target / lanes->maker.unit);
  for (size_t i = 0; i < lanes->block_count; i++) {
    const CaseBlock *block = &lanes->blocks[i].block;
    float *restrict emphasis = block->emphasis->lanes;
    const float *loads = block->loads->lanes, *per_amount = block->per_amount->lanes;
    for (size_t at = 0; at < (size_t)lanes->maker.network.gauge_count * CASE_LANES; at++)
      emphasis[at] = next_emphasis(emphasis[at], loads[at] * per_amount[at] > limit);
  }
  judge->full_links.count = 0;
  for (LinkIndex link = 0; link < lanes->maker.network.link_count; link++) {
    const CaseBlock *first = &lanes->blocks->block;
    bool is_full = false;
    for (size_t lane = 0; lane < CASE_LANES; lane++)
      is_full |= first->loads[link].lanes[lane] * first->per_amount[link].lanes[lane] > limit;
    if (is_full)
      PUSH(judge->full_links, link);
  }
  judge->steps += lanes->block_count * lanes->maker.network.gauge_count;
  score_all(lanes);
}

static int order_places(const void *a, const void *b, void *numbers) {
  return ORDER(((uint32_t *)numbers)[*(const uint32_t *)a], ((uint32_t *)numbers)[*(const uint32_t *)b]);
}

static void list_emphases(const Judge *judge, Emphases *emphases) {
  const LaneJudge *lanes = (const LaneJudge *)judge;
  size_t count = lanes->watched.count;
  uint32_t *places = allocate(count, sizeof *places);
  for (uint32_t place = 0; place < count; place++)
    places[place] = place;
  qsort_r(places, count, sizeof *places, order_places, lanes->watched.items);
  emphases->count = 0;
  for (const uint32_t *place = places; place < places + count; place++)
    for (uint32_t gauge = 0; gauge < lanes->maker.network.gauge_count; gauge++)
      keep_emphasis(emphases, lanes->watched.items[*place], gauge, *emphasis_at(lanes, *place, gauge));
  free(places);
}

static void free_judge(Judge *judge) {
  LaneJudge *lanes = (LaneJudge *)judge;
  for (size_t i = 0; i < lanes->block_count; i++)
    block_release(&lanes->blocks[i].block);
  block_maker_release(&lanes->maker);
  stretch_release(&lanes->stretch);
  RELEASE(judge->full_links);
  RELEASE(lanes->watched);
  RELEASE(lanes->changed_links);
  free(lanes->blocks);
  free(lanes->given_lengths);
  free(judge->metrics);
  free(lanes);
}

// Lengths are whole numbers, so the given costs are scaled up until they are, if there is room. Returns the
// bytes of a distance.
static size_t choose_lengths(LaneJudge *lanes, const TuneQuestion *question) {
  const Topology *topology = question->load->topology;
  RoutingGraph *graph = routing_graph_new(topology);
  double scale = mpz_sizeinbase(graph->scale, 2) < 64 ? mpz_get_d(graph->scale) : INFINITY, highest = 1;
  routing_graph_free(graph);
  double *costs = allocate(topology->links.count, sizeof *costs);
  for (LinkIndex link = 0; link < topology->links.count; link++) {
    costs[link] = (double)fminl(
        1e100L, fraction_to_float(rational_value(topology->rationals, topology->links.items[link].cost)));
    highest = fmax(highest, costs[link]);
  }
  // A path has fewer links than there are switches, and a metric should be able to rise well above the
  // others.
  double hops = (double)topology->switches.count + 1,
         wanted = fmax(highest, fmin(question->max_metric, fmax(4 * highest, 64)));
  size_t size = wanted * scale * hops < 0x1p14 - 1 ? sizeof(uint16_t) : sizeof(uint32_t);
  double longest = floor((ldexp(1, 8 * (int)size - 2) - 2) / hops);
  lanes->length_of_one = fmin(scale, longest / wanted);
  lanes->judge.rounding = lanes->length_of_one < scale ? INFINITY : 0;
  lanes->judge.ceiling = (Metric)fmin(question->max_metric, longest / lanes->length_of_one);
  lanes->given_lengths = allocate(topology->links.count, sizeof(uint32_t));
  for (LinkIndex link = 0; link < topology->links.count; link++)
    lanes->given_lengths[link] = (uint32_t)fmax(1, costs[link] * lanes->length_of_one + 0.5);
  free(costs);
  return size;
}

Judge *lane_judge_new(const TuneQuestion *question, const MetricSettings *settings, SimdKind simd) {
  static const JudgeKind KIND = {start, rescale, try_move, emphasise, list_emphases, free_judge};
  if (!question->load->scheme->protocol->takes_shortest_paths || has_too_many_cases(question->load) ||
      !follows_scheme_alone(question->load, ONLY_DELIVERED_PACKETS))
    return NULL;
  LaneJudge *lanes = allocate(1, sizeof *lanes);
  *lanes = (LaneJudge){{&KIND, settings, .metrics = allocate_zeroed(settings->count, sizeof(Metric))},
                       .stretch = stretch_of(question)};
  Judge *judge = &lanes->judge;
  lanes->maker = block_maker_new(question->load, choose_lengths(lanes, question), simd);
  BlockNetwork *network = &lanes->maker.network;
  for (LinkIndex link = 0; link < network->link_count; link++)
    network->graph.lengths[link] = fill_word(lanes->given_lengths[link], network->graph.distance_size);
  size_t bytes = bytes_of_block(network) + 1, needed = divide_up(count_cases(&lanes->maker), CASE_LANES);
  lanes->block_count = MIN(MIN(needed, MOST_WATCHED_BLOCKS), MAX(1, BYTES_FOR_WATCHED_BLOCKS / bytes));
  lanes->blocks = allocate_lines(lanes->block_count, sizeof(WatchedBlock));
  for (size_t i = 0; i < lanes->block_count; i++)
    lanes->blocks[i].block = block_new(network);
  judge->sees_all = lanes->block_count == needed;
  judge->rounding +=
      follows_scheme_alone(question->load, ALL_NEXT_HOPS) ? FLOAT_DRIFT * lanes->maker.unit : INFINITY;
  find_first_order(&lanes->maker, &lanes->blocks->block);
  uint64_t block_steps =
      (uint64_t)network->destination_count * network->graph.vertex_count * VISITS_TO_ROUTE_ANEW;
  uint64_t load_steps = estimate_load_steps(question->load);
  lanes->asks_load = !judge->sees_all && LEAST_GAIN_OF_LOAD * load_steps < needed * block_steps;
  judge->steps_to_start =
      lanes->block_count * block_steps + (lanes->asks_load ? load_steps : needed * block_steps);
  return judge;
}
