// Node-link JSON, as NetworkX, TopoHub, d3 and NetJSON write it:
//
//   {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "fail": 0.1}]}
#include "master/input/formats/readers.h"

#include "master/input/formats/json_demands.h"
#include "master/input/formats/typed_values.h"

typedef struct {
  Draft *draft;
  JsonTree tree;
  AttributeCache attributes;
  bool is_directed;
  uint32_t node_count;
  bool has_numbered_node; // then a number at a link's end is an identifier, and not a position
  Interner names;         // of the nodes that have no id; the note is the node
  Bytes text;
} NodeLink;

static bool is_whole_number(Slice text) {
  for (size_t i = 0; i < text.length; i++)
    if (text.start[i] < '0' || text.start[i] > '9')
      return false;
  return text.length > 0;
}

// Holds until the next call.
static Slice spell(NodeLink *file, const JsonValue *value, JsonStyle style) {
  if (json_is_scalar(value))
    return json_slice(value);
  file->text.count = 0;
  json_spell(value, style, &file->text);
  return (Slice){(const char *)file->text.items, file->text.count};
}

// `properties` is NetJSON's word for the object that holds the attributes; the others are as common.
static bool holds_attributes(Slice name) {
  return slice_is(name, "properties") || slice_is(name, "attributes") || slice_is(name, "metadata") ||
         slice_is(name, "data");
}

static bool is_structure(Owner owner, Slice name) {
  if (owner == OWNER_GRAPH)
    return slice_is(name, "nodes") || slice_is(name, "links") || slice_is(name, "edges");
  return owner == OWNER_NODE ? slice_is(name, "id") : slice_is(name, "source") || slice_is(name, "target");
}

static void note_nested(NodeLink *file, uint32_t edge, const JsonValue *object) {
  FOR_EACH_KEY (key, object)
    if (key[1].kind == JSON_OBJECT)
      note_nested(file, edge, key + 1);
    else if (key[1].kind != JSON_NULL)
      draft_note_nested(file->draft, key->start, key->size, file->draft->edges.items[edge].line);
}

static void set_attributes(NodeLink *file, Owner owner, uint32_t item, const JsonValue *object,
                           bool is_inner) {
  FOR_EACH_KEY (key, object) {
    const JsonValue *value = key + 1;
    Slice name = json_slice(key);
    if (value->kind == JSON_NULL || (!is_inner && is_structure(owner, name)))
      continue;
    if (!is_inner && value->kind == JSON_OBJECT && holds_attributes(name)) {
      set_attributes(file, owner, item, value, true);
      continue;
    }
    const NamedAttribute *named = find_attribute(&file->attributes, file->draft, owner, name);
    if (owner == OWNER_EDGE && value->kind == JSON_OBJECT && named->kind != VALUE_NUMBER)
      note_nested(file, item, value);
    // An object is no name or word, but where a number is due the draft must get something to refuse.
    if (named->kind == VALUE_IGNORED ||
        (value->kind == JSON_OBJECT && named->kind != VALUE_NUMBER && named->kind != VALUE_SAMPLED))
      continue;
    Slice text = spell(file, value, JSON_AS_LIST);
    draft_set(named->attribute, item, text.start, text.length);
  }
}

static bool read_node(NodeLink *file, const JsonValue *item, size_t line) {
  const JsonValue *id = item->kind == JSON_OBJECT ? json_member(item, "id") : item;
  char position[16];
  if (!id)
    snprintf(position, sizeof position, "%u", file->node_count);
  Slice text = id ? spell(file, id, JSON_AS_TUPLE) : slice_of(position);
  file->has_numbered_node |= is_whole_number(text);
  uint32_t node;
  if (!draft_name_node(file->draft, text.start, text.length, line, &node) ||
      !draft_declare_node(file->draft, node, line))
    return false;
  file->node_count++;
  const JsonValue *name = id ? NULL : json_member(item, "name");
  if (name && name->kind == JSON_STRING) {
    uint32_t *named = interned_note(&file->names, intern(&file->names, name->start, name->size));
    *named = *named == NO_HANDLE ? node : NO_HANDLE - 1;
  }
  if (item->kind == JSON_OBJECT)
    set_attributes(file, OWNER_NODE, node, item, false);
  return true;
}

// d3 also knows a node by its position or its name, and after a layout puts the node itself in the link.
static bool read_end(NodeLink *file, const JsonValue *end, size_t line, uint32_t *node) {
  enum { MOST_POSITION_DIGITS = 9 };
  const JsonValue *id = json_member(end, "id");
  const JsonValue *index = json_member(end, "index");
  end = id ? id : index ? index : end;
  Slice text = spell(file, end, JSON_AS_TUPLE);
  if (end->kind == JSON_NUMBER && !file->has_numbered_node && text.length <= MOST_POSITION_DIGITS &&
      is_whole_number(text) && (*node = (uint32_t)strtoul(text.start, NULL, 10)) < file->node_count)
    return true;
  uint32_t name = end->kind == JSON_STRING ? interner_find(&file->names, text.start, text.length) : NO_HANDLE;
  if (name == NO_HANDLE)
    return draft_name_node(file->draft, text.start, text.length, line, node);
  *node = *interned_note(&file->names, name);
  return *node < file->node_count ||
         draft_refuse(file->draft, line, "several nodes have the name '%.*s'; give each an id",
                      slice_quoted_length(text), text.start);
}

static bool read_direction(NodeLink *file, const JsonValue *directed, size_t line, bool *is_directed) {
  if (!directed)
    return true;
  Slice text = spell(file, directed, JSON_AS_TUPLE);
  return read_truth(text, is_directed) ||
         draft_refuse(file->draft, line, "directed is '%.*s', not true or false", slice_quoted_length(text),
                      text.start);
}

static bool read_link(NodeLink *file, const JsonValue *item, size_t line) {
  const JsonValue *source = json_member(item, "source");
  const JsonValue *target = json_member(item, "target");
  if (!source || !target)
    return draft_refuse(file->draft, line,
                        "this link has no %s; a link is {\"source\": ..., \"target\": ...}",
                        source ? "target" : "source");
  bool is_directed = file->is_directed;
  uint32_t ends[2];
  uint32_t edge;
  if (!read_direction(file, json_member(item, "directed"), line, &is_directed) ||
      !read_end(file, source, line, &ends[0]) || !read_end(file, target, line, &ends[1]) ||
      !draft_add_edge(file->draft, ends, is_directed, line, &edge))
    return false;
  set_attributes(file, OWNER_EDGE, edge, item, false);
  return true;
}

typedef bool ItemReader(NodeLink *file, const JsonValue *item, size_t line);

static bool read_items(NodeLink *file, const JsonValue *array, ItemReader *read_item) {
  size_t line = json_tree_line(&file->tree, array);
  FOR_EACH_ELEMENT (item, array) {
    line = json_is_scalar(item) ? line : json_tree_line(&file->tree, item);
    if (!read_item(file, item, line))
      return false;
  }
  return true;
}

static bool refuse_other_json(NodeLink *file, const JsonValue *document) {
  enum { MOST_LISTED = 6 };
  Bytes *text = &file->text;
  text->count = 0;
  append_slice(text, slice_of(document->kind == JSON_ARRAY    ? "an array"
                              : document->kind == JSON_OBJECT ? "an object"
                                                              : "a single value"));
  size_t listed = 0;
  if (document->kind == JSON_OBJECT)
    for (const JsonValue *key = document + 1; key < json_after(document) && listed < MOST_LISTED;
         key = json_after(key + 1)) {
      append_slice(text, slice_of(listed++ ? ", '" : " with '"));
      append_slice(text, (Slice){key->start, (size_t)slice_quoted_length(json_slice(key))});
      append_slice(text, slice_of("'"));
    }
  return draft_refuse(
      file->draft, 0,
      "this JSON is %s, and no node-link graph: that has an array 'nodes', and an array 'links' or 'edges'",
      (const char *)text->items);
}

static bool is_array(const JsonValue *value) { return value && value->kind == JSON_ARRAY; }

static bool read_document(NodeLink *file, const JsonValue *document) {
  const JsonValue *nodes = json_member(document, "nodes");
  const JsonValue *links = json_member(document, "links");
  const JsonValue *edges = json_member(document, "edges");
  if (is_array(links) && is_array(edges) && links->size && edges->size)
    return draft_refuse(file->draft, json_tree_line(&file->tree, edges),
                        "there are both 'links' and 'edges'; keep one");
  links = is_array(edges) && (!is_array(links) || !links->size) ? edges : links;
  if (!is_array(nodes) || !is_array(links))
    return refuse_other_json(file, document);
  if (!read_direction(file, json_member(document, "directed"), 0, &file->is_directed) ||
      !read_items(file, nodes, read_node) || !read_items(file, links, read_link))
    return false;
  set_attributes(file, OWNER_GRAPH, 0, document, false);
  const JsonValue *graph = json_member(document, "graph");
  if (graph && graph->kind == JSON_OBJECT)
    set_attributes(file, OWNER_GRAPH, 0, graph, false);
  const JsonValue *demands = json_member(graph, "demands");
  NetworkInput *network = file->draft->network;
  return !demands || !(file->draft->options->extras & WITH_DEMANDS) ||
         json_demands_as_sheet(&file->tree, demands, file->draft->file, &network->intake, &network->demands,
                               file->draft->error);
}

bool read_node_link(Draft *draft, const char *text) {
  NodeLink file = {.draft = draft};
  bool done = json_tree_parse(&file.tree, draft->file, text, draft->error) &&
              read_document(&file, file.tree.values.items);
  json_tree_release(&file.tree);
  interner_release(&file.names);
  RELEASE(file.text);
  return done;
}
