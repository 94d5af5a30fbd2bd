#include "common/availability/connectivity/bounds.h"

#include "common/availability/summary.h"
#include "common/wire/numbers.h"

#include <float.h>
#include <math.h>

// A saving's ends are made to meet if the answer's allowance for rounding covers that.
#define ALLOWED_ERROR 1e-10

// A lower bound on the probability that the vertex is down or that all of its edges are.
static double isolation_of(const RiskGraph *graph, uint32_t vertex) {
  double isolation = 1;
  FOR_EACH (next, neighbours_of(graph, vertex)) {
    double down = 0;
    FOR_EACH (risk, edge_risks(graph, next->edge))
      down += graph->chances.items[*risk].uses == 1 ? (1 - down) * graph->chances.items[*risk].down : 0;
    isolation *= down;
  }
  FOR_EACH (risk, vertex_risks(graph, vertex))
    isolation += (1 - isolation) * graph->chances.items[*risk].down;
  return isolation < TINY ? 0 : isolation;
}

static void seed_losses(Bounds *bounds) {
  const AvailabilityQuestion *question = bounds->workspace->question;
  const RiskGraph *graph = &bounds->workspace->graph;
  double *isolations = allocate(graph->vertex_count, sizeof *isolations);
  uint32_t *parents = allocate(graph->vertex_count, sizeof *parents); // joins what nothing can part
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
    isolations[vertex] = isolation_of(graph, vertex);
    parents[vertex] = vertex;
  }
  for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
    const uint32_t *ends = graph->edges.items[edge].ends;
    if (!edge_risks(graph, edge).count && !vertex_risks(graph, ends[0]).count &&
        !vertex_risks(graph, ends[1]).count)
      parents[find_root(parents, ends[0])] = find_root(parents, ends[1]);
  }
  double *weights = source_weights(question);
  FOR_EACH (target, question->targets)
    FOR_EACH_SOURCE (source, question, target) {
      uint32_t from = source->at, to = target_vertex(graph, target);
      size_t cell = cell_of(&bounds->workspace->pairs, from, to);
      bounds->losses[cell] = (LossBounds){fmax(isolations[from], isolations[to]),
                                          find_root(parents, from) != find_root(parents, to)};
      bounds->weights[cell] = fmax(bounds->weights[cell], 0) + weights[source - question->sources.items];
    }
  free(weights);
  free(parents);
  free(isolations);
}

Bounds bounds_new(const Workspace *workspace, Rationals *rationals) {
  size_t count = cell_count(&workspace->pairs), risk_count = workspace->graph.chances.count;
  Bounds bounds = {workspace, rationals, allocate_zeroed(count, sizeof(LossBounds)),
                   allocate(count, sizeof(double)), .savings = allocate(risk_count + 1, sizeof(Interval))};
  for (size_t cell = 0; cell < count; cell++)
    bounds.weights[cell] = -1;
  seed_losses(&bounds);
  for (size_t risk = 0; risk < risk_count; risk++) {
    RiskChances chances = workspace->graph.chances.items[risk];
    bounds.savings[risk] = interval_between(0, chances.uses ? fmax(chances.down, TINY) : 0);
  }
  return bounds;
}

void bounds_release(Bounds *bounds) {
  free(bounds->losses);
  free(bounds->weights);
  free(bounds->fractions);
  free(bounds->savings);
}

void narrow_loss(Bounds *bounds, size_t cell, LossBounds proved) {
  LossBounds *loss = &bounds->losses[cell];
  double upper = proved.upper < TINY ? TINY : proved.upper;
  if (upper < loss->upper)
    loss->upper = upper;
  if (proved.lower > loss->lower && proved.lower > TINY)
    loss->lower = proved.lower < 1 ? proved.lower : 1;
  if (loss->upper <= loss->lower * (1 + INDISTINGUISHABLE))
    loss->upper = loss->lower;
}

void take_ranges(Bounds *bounds, const ConnectivityJobs *jobs) {
  FOR_EACH (result, jobs->results) {
    const Pnk__ConnectivityRanges *ranges = (*result)->losses;
    for (size_t i = 0; i < ranges->n_subjects; i++)
      narrow_loss(bounds, ranges->subjects[i], (LossBounds){ranges->lower[i], ranges->upper[i]});
  }
}

// What the scenarios left out may hide. In a sweep, they are missing from the loss both if the risk is down
// and if it is up; factoring has allowed for the second.
static LossBounds hidden_saving(const Bounds *bounds, const ConnectivityJobs *jobs, RiskChances chances,
                                double unexplored) {
  if (jobs->method == METHOD_FACTOR)
    return (LossBounds){0, unexplored / bounds->workspace->pairs.total_weight};
  const JobResult *sweep = jobs->results.items[0];
  double if_up = chances.up > 0 ? sweep->dropped * chances.down / chances.up : INFINITY;
  return (LossBounds){-fmin(if_up, sweep->dropped_if_up), sweep->dropped};
}

void take_saving_ranges(Bounds *bounds, const ConnectivityJobs *jobs) {
  const RiskGraph *graph = &bounds->workspace->graph;
  double unexplored = 0, total = bounds->workspace->pairs.total_weight;
  if (total * TINY < DBL_MIN || total * TINY > 1) // weighted sums have left the range of doubles
    return;
  LossBounds *sums = allocate_zeroed(graph->chances.count + 1, sizeof *sums);
  FOR_EACH (result, jobs->results) {
    const Pnk__ConnectivityRanges *ranges = (*result)->savings;
    for (size_t i = 0; i < ranges->n_subjects; i++) {
      sums[ranges->subjects[i]].lower += ranges->lower[i];
      sums[ranges->subjects[i]].upper += ranges->upper[i];
    }
    unexplored += (*result)->dropped;
  }
  for (size_t risk = 0; risk < graph->chances.count; risk++) {
    LossBounds hidden = hidden_saving(bounds, jobs, graph->chances.items[risk], unexplored);
    Interval *saving = &bounds->savings[risk];
    saving->upper = fminl(saving->upper, fmax(TINY, sums[risk].upper / total + hidden.upper));
    double lower = sums[risk].lower / total + hidden.lower;
    saving->lower = fmaxl(saving->lower, lower > TINY ? lower : 0);
    if (saving->upper <= saving->lower * (1 + ALLOWED_ERROR))
      saving->lower = saving->upper = (saving->lower + saving->upper) / 2;
  }
  free(sums);
}

static Rational next_fraction(Rationals *rationals, NumberUnpacker *fractions) {
  mpq_srcptr unreduced = unpack_fraction(fractions);
  return rational_from_integers(rationals, mpq_numref(unreduced), mpq_denref(unreduced));
}

// Fractions are shown only if they were asked for.
static Interval shown(const Bounds *bounds, Rational fraction) {
  Interval interval = interval_exactly(bounds->rationals, fraction);
  interval.exact = bounds->workspace->question->is_exact ? fraction : NO_RATIONAL;
  return interval;
}

void take_fractions(Bounds *bounds, const ConnectivityJobs *jobs) {
  const AvailabilityQuestion *question = bounds->workspace->question;
  Rationals *rationals = bounds->rationals;
  size_t risk_count = bounds->workspace->graph.chances.count;
  bounds->fractions = allocate_zeroed(cell_count(&bounds->workspace->pairs), sizeof(Rational));
  Rational *sums = allocate_zeroed(risk_count + 1, sizeof *sums), total = total_weight(question, rationals);
  FOR_EACH (result, jobs->results) {
    const Pnk__ConnectivityRanges *losses = (*result)->losses, *savings = (*result)->savings;
    NumberUnpacker cells = {.message = losses->fractions}, risks = {.message = savings->fractions};
    for (size_t i = 0; i < losses->n_subjects; i++)
      if (bounds->weights[losses->subjects[i]] >= 0)
        bounds->fractions[losses->subjects[i]] = next_fraction(rationals, &cells);
      else
        unpack_fraction(&cells);
    for (size_t i = 0; i < savings->n_subjects; i++) {
      Rational *sum = &sums[savings->subjects[i]];
      *sum = rational_add(rationals, *sum, next_fraction(rationals, &risks));
    }
  }
  for (size_t risk = 0; risk < risk_count; risk++)
    bounds->savings[risk] = shown(bounds, rational_divide(rationals, sums[risk], total));
  free(sums);
}

static Interval interval_of_pair(void *context, uint32_t target, const PairSource *source) {
  const Bounds *bounds = context;
  const Workspace *workspace = bounds->workspace;
  size_t cell = cell_of(&workspace->pairs, source->at,
                        target_vertex(&workspace->graph, &workspace->question->targets.items[target]));
  return bounds->fractions ? shown(bounds, bounds->fractions[cell])
                           : interval_between(bounds->losses[cell].lower, bounds->losses[cell].upper);
}

void summarise_bounds(const Bounds *bounds, Availability *answer) {
  const AvailabilityQuestion *question = bounds->workspace->question;
  summarise_pairs(question, interval_of_pair, (void *)bounds, answer);
  if (!question->saving_count)
    return;
  size_t risk_count = bounds->workspace->graph.chances.count;
  for (Interval *saving = bounds->savings; saving < bounds->savings + risk_count; saving++)
    saving->upper = fmaxl(saving->lower, fminl(saving->upper, answer->mean.upper));
  rank_savings(question, bounds->savings, risk_count, answer);
}
