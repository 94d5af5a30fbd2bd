#include "master/input/formats/dot_graph.h"

#include "master/input/formats/dot_label.h"

// A step is an edge, a member of a subgraph, or LABEL_BYTES_PER_STEP of a label.
enum { FREE_STEPS = 1 << 20, STEPS_PER_BYTE = 2, LABEL_BYTES_PER_STEP = 64 };

bool dot_spend(DotGraph *graph, size_t steps, size_t line) {
  if (steps > graph->steps_left)
    return draft_refuse(
        graph->draft, line,
        "subgraphs or attributes multiply the graph beyond the limit for a file of this size");
  graph->steps_left -= steps;
  return true;
}

static void override(DotSettings *settings, const DotSettings *newer) {
  FOR_EACH (setting, *newer) {
    size_t i = 0;
    while (i < settings->count && settings->items[i].attribute != setting->attribute)
      i++;
    if (i < settings->count)
      settings->items[i] = *setting;
    else
      PUSH(*settings, *setting);
  }
}

void dot_set_defaults(DotGraph *graph, Owner owner, const DotSettings *settings) {
  DotScope *scope = &LAST(graph->scopes);
  override(&scope->defaults[owner], settings);
  if (scope->subgraph != NO_HANDLE)
    override(&graph->subgraphs.items[scope->subgraph].defaults[owner], settings);
}

// The handle of some numbers followed by some text.
static uint32_t intern_tuple(DotGraph *graph, Interner *interner, const uint32_t *numbers, size_t count,
                             Slice text) {
  graph->scratch.count = 0;
  append_slice(&graph->scratch, (Slice){(const char *)numbers, count * sizeof *numbers});
  append_slice(&graph->scratch, text);
  return intern(interner, graph->scratch.items, graph->scratch.count);
}

void dot_open_subgraph(DotGraph *graph, const Slice *name) {
  const DotScope *parent = &LAST(graph->scopes);
  DotScope scope = {.subgraph = NO_HANDLE, .identity = ++graph->scope_count, graph->mentions.count};
  if (name) {
    scope.subgraph = intern_tuple(graph, &graph->subgraph_names, &parent->identity, 1, *name);
    uint32_t *identity = interned_note(&graph->subgraph_names, scope.subgraph);
    if (*identity == NO_HANDLE) {
      *identity = scope.identity;
      PUSH(graph->subgraphs, (DotSubgraph){0});
    }
    scope.identity = *identity;
  }
  for (Owner owner = OWNER_NODE; owner <= OWNER_EDGE; owner++) {
    override(&scope.defaults[owner], &parent->defaults[owner]);
    if (name)
      override(&scope.defaults[owner], &graph->subgraphs.items[scope.subgraph].defaults[owner]);
  }
  PUSH(graph->scopes, scope);
}

DotMentions dot_close_subgraph(DotGraph *graph) {
  DotScope scope = POP(graph->scopes);
  DotMentions body = {scope.first_mention, graph->mentions.count};
  if (scope.subgraph != NO_HANDLE && body.start < body.end)
    PUSH(graph->subgraphs.items[scope.subgraph].bodies, body);
  RELEASE(scope.defaults[OWNER_NODE]);
  RELEASE(scope.defaults[OWNER_EDGE]);
  return body;
}

static int order_ends(const void *a, const void *b) {
  return ORDER(((const DotEnd *)a)->node, ((const DotEnd *)b)->node);
}

bool dot_list_members(DotGraph *graph, uint32_t subgraph, DotMentions body, size_t line, DotEnds *members) {
  const DotMentions *bodies = subgraph == NO_HANDLE ? &body : graph->subgraphs.items[subgraph].bodies.items;
  size_t body_count = subgraph == NO_HANDLE ? 1 : graph->subgraphs.items[subgraph].bodies.count;
  size_t first = members->count;
  for (size_t i = 0; i < body_count; i++) {
    if (!dot_spend(graph, bodies[i].end - bodies[i].start, line))
      return false;
    for (size_t mention = bodies[i].start; mention < bodies[i].end; mention++)
      PUSH(*members, (DotEnd){.node = graph->mentions.items[mention]});
  }
  DotEnd *added = RESERVE(*members, members->count) + first;
  size_t added_count = members->count - first;
  qsort(added, added_count, sizeof *added, order_ends);
  members->count = first;
  for (size_t i = 0; i < added_count; i++)
    if (!i || added[i].node != LAST(*members).node)
      members->items[members->count++] = added[i];
  return true;
}

static bool set_label(DotGraph *graph, uint32_t node, const DotSetting *setting, size_t line) {
  Slice label = plain_dot_label(setting->label, draft_id(graph->draft, node), &graph->scratch);
  draft_set(setting->attribute, node, label.start, label.length);
  graph->is_labelled.items[node] = label.length > 0;
  graph->label = setting->attribute;
  return dot_spend(graph, (setting->label.text.length + label.length) / LABEL_BYTES_PER_STEP, line);
}

bool dot_set_node(DotGraph *graph, uint32_t node, const DotSettings *settings, size_t line) {
  FOR_EACH (setting, *settings)
    if (!setting->is_label)
      draft_assign(setting->attribute, node, setting->value);
    else if (!set_label(graph, node, setting, line))
      return false;
  return true;
}

bool dot_mention_node(DotGraph *graph, Slice name, size_t line, uint32_t *node) {
  if (!draft_name_node(graph->draft, name.start, name.length, line, node))
    return false;
  if (graph->scopes.count > 1)
    PUSH(graph->mentions, *node);
  if (*node < graph->is_labelled.count)
    return true;
  PUSH(graph->is_labelled, false);
  return draft_declare_node(graph->draft, *node, line) &&
         dot_set_node(graph, *node, &LAST(graph->scopes).defaults[OWNER_NODE], line);
}

static void set_edge(uint32_t edge, const DotSettings *settings) {
  FOR_EACH (setting, *settings)
    draft_assign(setting->attribute, edge, setting->value);
}

// Where the draft's number of the edge with this key is kept: NO_HANDLE until it is made.
static uint32_t *find_keyed_edge(DotGraph *graph, const uint32_t ends[2], Slice key) {
  bool turns = !graph->is_directed && ends[0] > ends[1];
  return interned_note(&graph->edges,
                       intern_tuple(graph, &graph->edges, (uint32_t[]){ends[turns], ends[!turns]}, 2, key));
}

enum { FIRST_EDGE, LAST_SCOPE };

static uint32_t find_any_edge(const DotGraph *graph, const uint32_t ends[2]) {
  uint32_t edge = memo_find(&graph->strict_edges, (MemoKey){ends[0], ends[1], FIRST_EDGE});
  return edge != NO_HANDLE || graph->is_directed
             ? edge
             : memo_find(&graph->strict_edges, (MemoKey){ends[1], ends[0], FIRST_EDGE});
}

// In a strict graph, Graphviz drops an edge with a new key, and its attributes too, if the open subgraph has
// another from the same tail to the same head.
static bool is_dropped(DotGraph *graph, const uint32_t ends[2], size_t line) {
  uint32_t scope = memo_find(&graph->strict_edges, (MemoKey){ends[0], ends[1], LAST_SCOPE});
  if (scope == NO_HANDLE || scope < LAST(graph->scopes).identity)
    return false;
  draft_note_merge(graph->draft, find_any_edge(graph, ends), line);
  return true;
}

static void note_strict_edge(DotGraph *graph, uint32_t edge) {
  const uint32_t *ends = graph->draft->edges.items[edge].ends;
  if (memo_find(&graph->strict_edges, (MemoKey){ends[0], ends[1], FIRST_EDGE}) == NO_HANDLE)
    memo_store(&graph->strict_edges, (MemoKey){ends[0], ends[1], FIRST_EDGE}, edge);
  memo_store(&graph->strict_edges, (MemoKey){ends[0], ends[1], LAST_SCOPE}, LAST(graph->scopes).identity);
}

bool dot_connect(DotGraph *graph, const DotEnd *tail, const DotEnd *head, const Slice *key,
                 const DotSettings *settings, size_t line) {
  const uint32_t ends[] = {tail->node, head->node};
  uint32_t unkeyed = graph->is_strict && !key ? find_any_edge(graph, ends) : NO_HANDLE;
  uint32_t *edge = key ? find_keyed_edge(graph, ends, *key) : &unkeyed;
  if (*edge == NO_HANDLE) {
    if (key && graph->is_strict && is_dropped(graph, ends, line))
      return true;
    if (!draft_add_edge(graph->draft, ends, graph->is_directed, line, edge))
      return false;
    set_edge(*edge, &LAST(graph->scopes).defaults[OWNER_EDGE]);
  } else if (graph->is_strict) {
    draft_note_merge(graph->draft, *edge, line);
  }
  if (graph->is_strict)
    note_strict_edge(graph, *edge);
  bool is_reversed = graph->draft->edges.items[*edge].ends[0] != ends[0];
  if (tail->port.length)
    set_named_attribute(graph->draft, OWNER_EDGE, is_reversed ? "headport" : "tailport", *edge, tail->port);
  if (head->port.length)
    set_named_attribute(graph->draft, OWNER_EDGE, is_reversed ? "tailport" : "headport", *edge, head->port);
  set_edge(*edge, settings);
  return true;
}

void dot_graph_open(DotGraph *graph, size_t file_size) {
  graph->steps_left = FREE_STEPS + STEPS_PER_BYTE * file_size;
  PUSH(graph->scopes, (DotScope){.subgraph = NO_HANDLE});
}

// A node with no label shows its name, in which Graphviz decodes entities too.
void dot_graph_close(DotGraph *graph) {
  for (uint32_t node = 0; node < graph->is_labelled.count; node++) {
    const char *name = draft_id(graph->draft, node);
    if (graph->is_labelled.items[node] || !strchr(name, '&'))
      continue;
    Slice label = plain_dot_label((DotId){slice_of("\\N"), DOT_QUOTED}, name, &graph->scratch);
    if (!graph->label)
      graph->label = draft_attribute(graph->draft, OWNER_NODE, "label", strlen("label"));
    draft_set(graph->label, node, label.start, label.length);
  }
}

void dot_graph_release(DotGraph *graph) {
  while (graph->scopes.count)
    dot_close_subgraph(graph);
  FOR_EACH (subgraph, graph->subgraphs) {
    RELEASE(subgraph->defaults[OWNER_NODE]);
    RELEASE(subgraph->defaults[OWNER_EDGE]);
    RELEASE(subgraph->bodies);
  }
  RELEASE(graph->scopes);
  RELEASE(graph->subgraphs);
  RELEASE(graph->mentions);
  RELEASE(graph->is_labelled);
  memo_release(&graph->strict_edges);
  RELEASE(graph->scratch);
  interner_release(&graph->subgraph_names);
  interner_release(&graph->edges);
}
