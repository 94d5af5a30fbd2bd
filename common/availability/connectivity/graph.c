#include "common/availability/connectivity/graph.h"

// By link of the cabling.
static const IndexLists *risks_of_cables(const AvailabilityQuestion *question) {
  return question->topology->cabling ? &question->risks->of_member : &question->risks->of_link;
}

bool is_undirected(const AvailabilityQuestion *question) {
  FOR_EACH (target, question->targets)
    if (is_anycast(target) && question->targets.count > 1)
      return false;
  const Topology *cabling = cabling_of(question->topology);
  FOR_EACH (bundle, cabling->bundles)
    if (bundle->min_links > 1)
      return false;
  const IndexLists *of_link = risks_of_cables(question);
  LinkIndex *reverse = topology_reverse_links(cabling);
  bool is_paired = true;
  for (LinkIndex link = 0; is_paired && link < cabling->links.count; link++)
    is_paired = reverse[link] == NO_LINK
                    ? exit_of_link(cabling, link) != NO_EXIT
                    : is_same_list(index_list(of_link, link), index_list(of_link, reverse[link]));
  free(reverse);
  return is_paired;
}

bool can_leave_out_drained(const AvailabilityQuestion *question) {
  const Topology *topology = question->topology;
  if (!topology->drained.count)
    return true;
  uint64_t *ends = allocate_zeroed(topology->switches.count, sizeof *ends),
           pair_count = count_pairs(question);
  FOR_EACH (target, question->targets)
    FOR_EACH_SOURCE (source, question, target) {
      ends[source->at]++;
      ends[target->switches.items[0]]++;
    }
  bool can = true;
  FOR_EACH (at, topology->drained)
    can &= !ends[*at] || ends[*at] == pair_count;
  free(ends);
  return can;
}

static bool is_left_out(const RiskGraph *graph, const AvailabilityQuestion *question, SwitchIndex at) {
  return is_drained(question->topology, at) && !graph->is_terminal[at] &&
         !list_has(view_list(question->targets.items->switches), at);
}

// Returns each edge's link, or NO_LINK for an edge that cannot fail.
static Handles add_edges(RiskGraph *graph, const AvailabilityQuestion *question) {
  const Topology *topology = cabling_of(question->topology);
  Handles links = {0};
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    for (LinkIndex link = topology->first_link.items[from]; link < topology->first_link.items[from + 1];
         link++)
      if (from < topology->links.items[link].to && exit_of_link(topology, link) == NO_EXIT &&
          !is_left_out(graph, question, from) &&
          !is_left_out(graph, question, topology->links.items[link].to)) {
        PUSH(graph->edges, {{from, topology->links.items[link].to}});
        PUSH(links, link);
      }
  const Target *target = question->targets.items;
  if (target->switches.count > 1)
    FOR_EACH (at, target->switches) {
      PUSH(graph->edges, {{*at, target_vertex(graph, target)}});
      PUSH(links, NO_LINK);
    }
  if (!is_external_target(question->topology, target->prefix))
    return links;
  FOR_EACH (route, routes_of_class(topology->bgp, class_of_target(question->topology, target->prefix)))
    if (link_of_route(topology, route) != NO_LINK) {
      PUSH(graph->edges, {{route->at, target_vertex(graph, target)}});
      PUSH(links, link_of_route(topology, route));
    }
  return links;
}

static void index_neighbours(RiskGraph *graph) {
  free(graph->first_neighbour);
  free(graph->neighbours);
  uint32_t *first = graph->first_neighbour = allocate_zeroed(graph->vertex_count + 2, sizeof *first);
  graph->neighbours = allocate(2 * graph->edges.count + 1, sizeof(Neighbour));
  FOR_EACH (edge, graph->edges)
    for (int end = 0; end < 2; end++)
      first[edge->ends[end] + 2]++;
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++)
    first[vertex + 2] += first[vertex + 1];
  for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
    const uint32_t *ends = graph->edges.items[edge].ends;
    for (int end = 0; end < 2; end++)
      graph->neighbours[first[ends[end] + 1]++] = (Neighbour){ends[!end], edge};
  }
}

static void mark_terminals(RiskGraph *graph, const AvailabilityQuestion *question) {
  graph->is_terminal = allocate_zeroed(graph->vertex_count, sizeof(bool));
  FOR_EACH (target, question->targets)
    graph->is_terminal[target_vertex(graph, target)] = true;
  uint32_t *pair_counts = count_pairs_by_source(question);
  for (size_t i = 0; i < question->sources.count; i++)
    graph->is_terminal[question->sources.items[i].at] |= pair_counts[i] > 0;
  free(pair_counts);
}

typedef struct {
  uint32_t parent, next_neighbour;
  uint32_t number, low; // Tarjan's: the order of the visit, from 1, and the least that the subtree touches
  bool has_terminal;    // in its subtree
  bool is_kept;
} DepthFirstVisit;

static void search_from(const RiskGraph *graph, uint32_t root, DepthFirstVisit *visits, Handles *preorder) {
  PUSH(*preorder, root);
  visits[root] =
      (DepthFirstVisit){.parent = NO_HANDLE, .number = (uint32_t)preorder->count, .has_terminal = true};
  for (uint32_t at = root; at != NO_HANDLE;) {
    DepthFirstVisit *visit = &visits[at];
    Neighbours neighbours = neighbours_of(graph, at);
    if (visit->next_neighbour < neighbours.count) {
      uint32_t next = neighbours.items[visit->next_neighbour++].vertex;
      if (!visits[next].number) {
        PUSH(*preorder, next);
        uint32_t number = (uint32_t)preorder->count;
        visits[next] = (DepthFirstVisit){at, 0, number, number, graph->is_terminal[next], false};
        at = next;
      } else if (visits[next].number < visit->low)
        visit->low = visits[next].number;
    } else if ((at = visit->parent) != NO_HANDLE) {
      visits[at].has_terminal |= visit->has_terminal;
      visits[at].low = visit->low < visits[at].low ? visit->low : visits[at].low;
    }
  }
}

// Drops what hangs from a cut vertex and holds no terminal.
static void trim(RiskGraph *graph, Handles *links) {
  DepthFirstVisit *visits = allocate_zeroed(graph->vertex_count, sizeof *visits);
  Handles preorder = {0};
  for (uint32_t root = 0; root < graph->vertex_count; root++)
    if (graph->is_terminal[root] && !visits[root].number)
      search_from(graph, root, visits, &preorder);
  FOR_EACH (vertex, preorder) {
    DepthFirstVisit *visit = &visits[*vertex];
    visit->is_kept =
        visit->has_terminal || (visits[visit->parent].is_kept && visit->low < visits[visit->parent].number);
  }
  size_t kept = 0;
  for (size_t i = 0; i < links->count; i++) {
    Edge edge = graph->edges.items[i];
    if (visits[edge.ends[0]].is_kept && visits[edge.ends[1]].is_kept) {
      graph->edges.items[kept] = edge;
      links->items[kept++] = links->items[i];
    }
  }
  graph->edges.count = links->count = kept;
  RELEASE(preorder);
  free(visits);
}

static void list_risks(RiskGraph *graph, const AvailabilityQuestion *question, const Handles *links) {
  const Risks *risks = question->risks;
  IndexLists *lists = &graph->risks;
  *lists = index_lists_new();
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
    if (vertex < cabling_of(question->topology)->switches.count && is_relevant(graph, vertex))
      APPEND(lists->members, index_list(&risks->of_switch, vertex));
    end_list(lists);
  }
  for (size_t edge = 0; edge < links->count; edge++) {
    const uint32_t *ends = graph->edges.items[edge].ends;
    if (links->items[edge] != NO_LINK)
      FOR_EACH (risk, index_list(risks_of_cables(question), links->items[edge]))
        if (!list_has(vertex_risks(graph, ends[0]), *risk) && !list_has(vertex_risks(graph, ends[1]), *risk))
          PUSH(lists->members, *risk);
    end_list(lists);
  }
}

static void list_chances(RiskGraph *graph, const AvailabilityQuestion *question) {
  RESERVE(graph->chances, question->risks->count);
  FOR_EACH (risk, *question->risks) {
    mpq_srcptr down = rational_value(question->topology->rationals, risk->probability);
    PUSH(graph->chances, {(double)fraction_to_float(down), (double)complement_to_float(down), 0});
  }
  FOR_EACH (risk, graph->risks.members)
    graph->chances.items[*risk].uses++;
}

RiskGraph graph_of(const AvailabilityQuestion *question) {
  RiskGraph graph = {.vertex_count = (uint32_t)cabling_of(question->topology)->switches.count + 1};
  mark_terminals(&graph, question);
  Handles links = add_edges(&graph, question);
  index_neighbours(&graph);
  trim(&graph, &links);
  index_neighbours(&graph);
  list_risks(&graph, question, &links);
  list_chances(&graph, question);
  RELEASE(links);
  return graph;
}

double failure_of_ends(const RiskGraph *graph, Edge edge) {
  IndexList first = vertex_risks(graph, edge.ends[0]);
  double failure = 0;
  FOR_EACH (risk, first)
    failure += (1 - failure) * graph->chances.items[*risk].down;
  FOR_EACH (risk, vertex_risks(graph, edge.ends[1]))
    failure += list_has(first, *risk) ? 0 : (1 - failure) * graph->chances.items[*risk].down;
  return failure;
}

void graph_release(RiskGraph *graph) {
  free(graph->is_terminal);
  free(graph->first_neighbour);
  free(graph->neighbours);
  RELEASE(graph->edges);
  index_lists_release(&graph->risks);
  RELEASE(graph->chances);
}
