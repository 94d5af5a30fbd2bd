// DOT's grammar, by recursive descent, in one pass:
//
//   file      = [strict] (graph | digraph) [ID] body
//   body      = '{' {statement [';']} '}'
//   statement = (graph | node | edge) lists  |  ID '=' ID  |  operand {('--' | '->') operand} [lists]
//   operand   = end {',' end}  |  [subgraph [ID]] body
//   end       = ID [':' ID [':' ID]]
//   lists     = '[' {ID '=' ID [',' | ';']} ']' [lists]
#include "master/input/formats/readers.h"

#include "master/input/formats/dot_lists.h"

// Above what Graphviz's own parser holds, and well within the stack.
enum { DEEPEST_SUBGRAPH = 4000 };

// What stands between two edge marks. A subgraph's nodes are listed only once the statement has ended.
typedef struct {
  size_t first_end, end_count, line;
  bool is_subgraph;
  uint32_t subgraph;
  DotMentions body;
} Operand;

typedef struct {
  DotScanner scanner;
  DotGraph graph;
  VECTOR(Operand) operands; // of the open statements, outermost first
  DotEnds ends;             // of those operands
  DotLists lists;
  bool has_warned_of_lists;
} Dot;

static bool read_defaults(Dot *dot, DotKeyword keyword, const DotId *word) {
  Owner owner = keyword == DOT_NODE ? OWNER_NODE : keyword == DOT_EDGE ? OWNER_EDGE : OWNER_GRAPH;
  if (dot_peek(&dot->scanner) != '[')
    return dot_refuse_keyword(&dot->scanner, word);
  if (!dot_read_lists(&dot->lists, owner))
    return false;
  if (owner != OWNER_GRAPH)
    dot_set_defaults(&dot->graph, owner, &dot->lists.settings);
  else
    FOR_EACH (setting, dot->lists.settings)
      draft_assign(setting->attribute, 0, setting->value);
  return true;
}

// Reads what follows `name=` as a statement.
static bool read_graph_attribute(Dot *dot, Slice name) {
  DotId value;
  if (!dot_read_id(&dot->scanner, &value))
    return false;
  DraftAttribute *attribute = draft_attribute(dot->graph.draft, OWNER_GRAPH, name.start, name.length);
  draft_set(attribute, 0, value.text.start, value.text.length);
  return true;
}

// Reads what follows a ':'.
static bool read_port(Dot *dot, Slice *port) {
  DotId parts[2];
  if (!dot_read_name(&dot->scanner, &parts[0]))
    return false;
  *port = parts[0].text;
  if (!dot_accept(&dot->scanner, ':'))
    return true;
  if (!dot_read_name(&dot->scanner, &parts[1]))
    return false;
  Bytes *text = &dot->scanner.scratch;
  text->count = 0;
  append_slice(text, parts[0].text);
  append_slice(text, slice_of(":"));
  const char *joined = append_slice(text, parts[1].text);
  *port = (Slice){arena_copy_text(&dot->scanner.strings, joined, text->count), text->count};
  return true;
}

static bool read_ends(Dot *dot, DotId name, Operand *operand) {
  for (operand->first_end = dot->ends.count;;) {
    DotEnd end = {0};
    if (!dot_mention_node(&dot->graph, name.text, operand->line, &end.node) ||
        (dot_accept(&dot->scanner, ':') && !read_port(dot, &end.port)))
      return false;
    PUSH(dot->ends, end);
    operand->end_count++;
    if (!dot_accept(&dot->scanner, ','))
      return true;
    if (!dot_read_name(&dot->scanner, &name))
      return false;
  }
}

static bool read_body(Dot *dot);

static bool read_subgraph(Dot *dot, Operand *operand) {
  DotId name;
  bool has_name = dot_peek(&dot->scanner) != '{';
  if (has_name && !dot_read_name(&dot->scanner, &name))
    return false;
  if (dot->graph.scopes.count > DEEPEST_SUBGRAPH)
    return draft_refuse(dot->graph.draft, operand->line, "subgraphs nest deeper than the limit of %d",
                        DEEPEST_SUBGRAPH);
  dot_open_subgraph(&dot->graph, has_name ? &name.text : NULL);
  operand->is_subgraph = true;
  operand->subgraph = LAST(dot->graph.scopes).subgraph;
  bool done = read_body(dot);
  operand->body = dot_close_subgraph(&dot->graph);
  return done;
}

// `word` is the operand's first, which has been read, or NULL if it starts with a brace.
static bool read_operand(Dot *dot, const DotId *word, size_t line) {
  Operand operand = {.line = line};
  DotKeyword keyword = word ? dot_keyword_of(word) : DOT_SUBGRAPH;
  bool done = !keyword                  ? read_ends(dot, *word, &operand)
              : keyword == DOT_SUBGRAPH ? read_subgraph(dot, &operand)
                                        : dot_refuse_keyword(&dot->scanner, word);
  PUSH(dot->operands, operand);
  return done;
}

static bool accept_edge_mark(Dot *dot) {
  bool is_next =
      dot_peek(&dot->scanner) == '-' && dot->scanner.next[1] == (dot->graph.is_directed ? '>' : '-');
  if (is_next)
    dot->scanner.next += 2;
  return is_next;
}

static bool set_nodes(Dot *dot, const Operand *operand) {
  if (operand->is_subgraph && dot->lists.settings.count && !dot->has_warned_of_lists) {
    draft_warn(dot->graph.draft,
               "the attributes after the subgraph on line %zu apply to nothing; write node [...] inside it",
               operand->line);
    dot->has_warned_of_lists = true;
  }
  bool done = dot_spend(&dot->graph, operand->end_count * dot_steps_of_lists(&dot->lists), operand->line);
  for (size_t i = 0; done && i < operand->end_count; i++)
    done = dot_set_node(&dot->graph, dot->ends.items[operand->first_end + i].node, &dot->lists.settings,
                        operand->line);
  return done;
}

static bool list_members(Dot *dot, Operand *operand) {
  operand->first_end = dot->ends.count;
  bool done = dot_list_members(&dot->graph, operand->subgraph, operand->body, operand->line, &dot->ends);
  operand->end_count = dot->ends.count - operand->first_end;
  return done;
}

static bool connect_chain(Dot *dot, Operand *chain, size_t length) {
  for (size_t i = 0; i < length; i++)
    if (chain[i].is_subgraph && !list_members(dot, &chain[i]))
      return false;
  const DotEnd *ends = dot->ends.items;
  for (const Operand *tails = chain, *heads = chain + 1; heads < chain + length; tails++, heads++) {
    if (!dot_spend(&dot->graph, tails->end_count * heads->end_count * dot_steps_of_lists(&dot->lists),
                   tails->line))
      return false;
    for (size_t tail = 0; tail < tails->end_count; tail++)
      for (size_t head = 0; head < heads->end_count; head++)
        if (!dot_connect(&dot->graph, &ends[tails->first_end + tail], &ends[heads->first_end + head],
                         dot->lists.key.start ? &dot->lists.key : NULL, &dot->lists.settings, tails->line))
          return false;
  }
  return true;
}

static bool read_plain_edge(Dot *dot, const Slice names[2]) {
  size_t line = dot->scanner.line;
  DotEnd tail = {0};
  DotEnd head = {0};
  return dot_mention_node(&dot->graph, names[0], line, &tail.node) &&
         dot_mention_node(&dot->graph, names[1], line, &head.node) &&
         dot_read_lists(&dot->lists, OWNER_EDGE) &&
         dot_connect(&dot->graph, &tail, &head, dot->lists.key.start ? &dot->lists.key : NULL,
                     &dot->lists.settings, line);
}

static bool read_statement(Dot *dot) {
  DotScanner *scanner = &dot->scanner;
  size_t first_operand = dot->operands.count;
  size_t first_end = dot->ends.count;
  do {
    DotId word;
    bool has_word = dot_peek(scanner) != '{';
    size_t line = scanner->line;
    if (has_word && !dot_read_id(scanner, &word))
      return false;
    if (has_word && dot->operands.count == first_operand) {
      DotKeyword keyword = dot_keyword_of(&word);
      if (keyword == DOT_NODE || keyword == DOT_EDGE || keyword == DOT_GRAPH)
        return read_defaults(dot, keyword, &word);
      if (!keyword && dot_accept(scanner, '='))
        return read_graph_attribute(dot, word.text);
    }
    if (!read_operand(dot, has_word ? &word : NULL, line))
      return false;
  } while (accept_edge_mark(dot));
  Operand *chain = dot->operands.items + first_operand;
  size_t length = dot->operands.count - first_operand;
  bool done = dot_read_lists(&dot->lists, length > 1 ? OWNER_EDGE : OWNER_NODE) &&
              (length > 1 ? connect_chain(dot, chain, length) : set_nodes(dot, chain));
  dot->operands.count = first_operand;
  dot->ends.count = first_end;
  return done;
}

static bool read_body(Dot *dot) {
  if (!dot_expect(&dot->scanner, '{'))
    return false;
  while (!dot_accept(&dot->scanner, '}')) {
    Slice names[2];
    if (!(dot_accept_plain_edge(&dot->scanner, dot->graph.is_directed, names) ? read_plain_edge(dot, names)
                                                                              : read_statement(dot)))
      return false;
    dot_accept(&dot->scanner, ';');
  }
  return true;
}

static bool accept_keyword(Dot *dot, DotKeyword keyword) {
  dot_peek(&dot->scanner);
  const char *start = dot->scanner.next;
  const char *end = dot_skip_class(start, DOT_LETTER | DOT_DIGIT);
  bool is_next = dot_find_keyword((Slice){start, (size_t)(end - start)}) == keyword;
  dot->scanner.next = is_next ? end : start;
  return is_next;
}

static bool accept_header(Dot *dot) {
  dot->graph.is_strict = accept_keyword(dot, DOT_STRICT);
  dot->graph.is_directed = accept_keyword(dot, DOT_DIGRAPH);
  return dot->graph.is_directed || accept_keyword(dot, DOT_GRAPH);
}

static bool read_file(Dot *dot) {
  DotScanner *scanner = &dot->scanner;
  if (!dot_peek(scanner))
    return draft_refuse(scanner->draft, 0, "the file is empty but for comments");
  if (!accept_header(dot))
    return dot_refuse_token(scanner);
  DotId name;
  if ((dot_peek(scanner) != '{' && !dot_read_name(&dot->scanner, &name)) || !read_body(dot))
    return false;
  dot_graph_close(&dot->graph);
  if (!dot_peek(scanner))
    return true;
  return accept_header(dot)
             ? draft_refuse(scanner->draft, scanner->line, "the file holds several graphs; keep one")
             : dot_refuse_token(scanner);
}

bool read_dot(Draft *draft, const char *text) {
  size_t size = strlen(text);
  Dot dot = {
      .scanner = {draft, text, text + size, .line = 1}, .graph.draft = draft, .lists.scanner = &dot.scanner};
  dot_graph_open(&dot.graph, size);
  bool done = read_file(&dot);
  dot_scanner_release(&dot.scanner);
  dot_graph_release(&dot.graph);
  RELEASE(dot.operands);
  RELEASE(dot.ends);
  RELEASE(dot.lists.settings);
  return done;
}
