// cgraph takes "disciplines" for input, naming and memory. Ours feed it a line at a time, watch nodes
// and edges come to be, and hold it to a budget, since `{a b ...} -- {c d ...}` grows quadratically.
#include "master/formats/dot_parse.h"

#include "master/formats/dot_words.h"

#include <string.h>

#define OWNER_OF(pointer, member) ((DotFile *)((char *)(pointer)-offsetof(DotFile, member)))

static DotFile *file_of(Agraph_t *graph) { return OWNER_OF(graph->clos->disc.id, naming); }

static int feed_line(void *channel, char *buffer, int room) {
  DotFile *file = channel;
  int size = 0;
  file->line = *file->next ? file->next_line : file->line;
  while (size < room && *file->next && !file->draft->error->message)
    if ((buffer[size++] = *file->next++) == '\n') {
      file->next_line++;
      break;
    }
  return size;
}

// When an edge is made, the parser has read on, perhaps into later lines; so it has after the edge's last
// node. It had not when it looked up the node before that.
static long map_name(void *graph, int kind, char *name, IDTYPE *id, int create) {
  DotFile *file = file_of(graph);
  if (kind == AGNODE && !create) {
    file->mention_lines[0] = file->mention_lines[1];
    file->mention_lines[1] = file->line;
  }
  return AgIdDisc.map(graph, kind, name, id, create);
}

static void register_object(void *graph, int kind, void *object) {
  DotFile *file = file_of(graph);
  uint32_t node;
  if (kind == AGEDGE)
    PUSH(file->edges, (DotEdge){object, file->mention_lines[0]});
  else if (kind == AGNODE && !file->draft->error->message &&
           draft_mention(file->draft, agnameof(object), file->line, &node))
    PUSH(file->nodes, (Agnode_t *)object);
}

// Graphviz 9 dropped this discipline. Without it, cgraph crashes when memory runs out.
#ifdef CGRAPH_TAKES_MEMORY
enum { BUDGET_PER_BYTE = 256, BUDGET_FLOOR = 1 << 26 };

static void *open_memory(Agdisc_t *discipline) { return OWNER_OF(discipline, discipline); }

static void *take_memory(void *state, size_t size) {
  DotFile *file = state;
  if (file->memory.total + size > file->budget)
    longjmp(file->escape, 1);
  return memset(arena_allocate(&file->memory, size), 0, size);
}

static void *resize_memory(void *state, void *block, size_t old_size, size_t size) {
  void *resized = take_memory(state, size);
  return block ? memcpy(resized, block, old_size < size ? old_size : size) : resized;
}

static void keep_memory(void *state, void *block) { (void)state, (void)block; }

// With this, agclose() leaves a graph as it is. Taking one apart is slow, and hands some of the arena's
// blocks to free(). The price is the few small blocks that cgraph takes from malloc() for each subgraph and
// its edges.
static void keep_graph(void *state) { (void)state; }

static void limit_memory(DotFile *file, size_t text_size) {
  static const Agmemdisc_t MEMORY = {open_memory, take_memory, resize_memory, keep_memory, keep_graph};
  file->discipline.mem = (Agmemdisc_t *)&MEMORY;
  file->budget = BUDGET_FLOOR + BUDGET_PER_BYTE * text_size;
}
#else
static void limit_memory(DotFile *file, size_t text_size) { (void)file, (void)text_size; }
#endif

static bool refuse_syntax(DotFile *file) {
  char *message = aglasterr();
  const char *near = message ? strstr(message, " near '") : NULL;
  if (message && strstr(message, "memory exhausted"))
    draft_refuse(file->draft, file->line,
                 "subgraphs or a chain of edges go beyond Graphviz's limit on nesting");
  else if (near && (strncmp(near, " near '->'", 10) == 0 || strncmp(near, " near '--'", 10) == 0))
    draft_refuse(file->draft, file->line,
                 "syntax error%.10s; a graph's edges are a -- b, and a digraph's a -> b", near);
  else
    draft_refuse(file->draft, file->line, "syntax error%.*s", near ? (int)strcspn(near, "\n") : INT16_MAX,
                 near ? near : " at the end of the file");
  free(message);
  return false;
}

static bool read_one_graph(DotFile *file) {
  agreseterrors();
  file->graph = agread(file, &file->discipline);
  if (agerrors())
    return refuse_syntax(file);
  if (!file->graph)
    return draft_refuse(file->draft, 0, "the file is empty but for comments");
  Agraph_t *second = agread(file, &file->discipline);
  if (!second)
    return agerrors() ? refuse_syntax(file) : !file->draft->error->message;
  for (Agraph_t *more = second; more; more = agread(file, &file->discipline))
    agclose(more);
  return draft_refuse(file->draft, 0, "the file holds several graphs; keep one");
}

bool parse_dot(DotFile *file, const char *text) {
  static const Agiodisc_t INPUT = {.afread = feed_line};
  if (!check_dot_words(file->draft, text))
    return false;
  file->next = text;
  file->next_line = 1;
  file->naming = AgIdDisc;
  file->naming.map = map_name;
  file->naming.idregister = register_object;
  file->discipline = (Agdisc_t){.id = &file->naming, .io = (Agiodisc_t *)&INPUT};
  limit_memory(file, strlen(text));
  agseterr(AGMAX); // keeps messages for aglasterr(), and prints none
  if (setjmp(file->escape)) {
    file->memory = (Arena){0}; // given up, since the parser still points into it
    return draft_refuse(
        file->draft, file->line,
        "subgraphs or attributes multiply the graph beyond the limit for a file of this size");
  }
  bool done = read_one_graph(file);
  file->budget = SIZE_MAX; // there is nowhere left to escape to
  return done;
}

void dot_file_release(DotFile *file) {
  if (file->graph)
    agclose(file->graph);
  RELEASE(file->nodes);
  RELEASE(file->edges);
  arena_release(&file->memory);
}
