#include "master/input/formats/graphml.h"

#include "master/input/formats/typed_values.h"
#include "master/input/sheets/names.h"

static bool equal(const char *a, const char *b) { return a && b && *a == *b && strcmp(a, b) == 0; }

static const char *value_of(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (equal(attributes[0], name))
      return attributes[1];
  return NULL;
}

static const char *keep(Graphml *graphml, const char *text) {
  return arena_copy_text(&graphml->strings, text, strlen(text));
}

static bool refuse(Graphml *graphml, const char *reason) {
  return draft_refuse(graphml->draft, graphml->line, "%s", reason);
}

static bool open_key(Graphml *graphml, const char **attributes) {
  const char *id = value_of(attributes, "id");
  const char *name = value_of(attributes, "attr.name");
  const char *type = value_of(attributes, "attr.type");
  const char *owner = value_of(attributes, "for");
  if (!id || graphml->has_graph)
    return refuse(graphml, id ? "a <key> must come before the <graph>" : "a <key> has no id");
  graphml->key = intern(&graphml->key_ids, id, strlen(id));
  if (graphml->key < graphml->keys.count)
    return draft_refuse(graphml->draft, graphml->line, "two keys have the id '%s'", id);
  bool all = !owner || equal(owner, "all");
  GraphmlKey key = {
      .name = keep(graphml, name ? name : id),
      .applies_to = {all || equal(owner, "node"), all || equal(owner, "edge"), equal(owner, "graph")},
      .is_double = equal(type, "double") || equal(type, "float")};
  if (key.applies_to[OWNER_NODE] && strcasecmp(key.name, "label") == 0 &&
      !equal(graphml->label_name, "label"))
    graphml->label_name = key.name;
  PUSH(graphml->keys, key);
  return true;
}

// False if the draft has no use for the key, or the text is no value: the key's default then stays.
static bool read_value(Graphml *graphml, GraphmlKey *key, Owner owner, const char *text,
                       GraphmlValue *found) {
  if (!key->attributes[owner])
    key->attributes[owner] = draft_attribute(graphml->draft, owner, key->name, strlen(key->name));
  if (attribute_kind(key->attributes[owner]) == VALUE_IGNORED)
    return false;
  char spelt[DOUBLE_TEXT_SIZE];
  Slice value = key->is_double ? respell_double(slice_of(text), spelt) : slice_of(text);
  if (value.length)
    *found = (GraphmlValue){key->attributes[owner],
                            draft_value(key->attributes[owner], value.start, value.length)};
  return value.length > 0 && found->value != NO_VALUE;
}

// NetworkX declares one key for each type that an attribute takes, each with the default.
static void add_default(Graphml *graphml, GraphmlKey *key, Owner owner) {
  GraphmlValue found;
  if (!key->fallback || !key->applies_to[owner] || !read_value(graphml, key, owner, key->fallback, &found))
    return;
  graphml->has_default_label |= owner == OWNER_NODE && equal(key->name, graphml->label_name);
  if (owner == OWNER_GRAPH) {
    draft_assign(found.attribute, 0, found.value);
    return;
  }
  FOR_EACH (earlier, graphml->defaults[owner])
    if (earlier->attribute == found.attribute) {
      *earlier = found;
      return;
    }
  PUSH(graphml->defaults[owner], found);
}

// A nested graph's nodes and edges join the outer one, whose direction it has unless it gives its own.
static bool open_graph(Graphml *graphml, const char **attributes) {
  const GraphmlItem *parent = graphml->items.count ? &LAST(graphml->items) : NULL;
  if (graphml->has_graph && !parent)
    return refuse(graphml, "the file holds several graphs; keep one");
  const char *direction = value_of(attributes, "edgedefault");
  bool is_directed = direction ? equal(direction, "directed") : parent && parent[-1].is_directed;
  if (direction && !is_directed && !equal(direction, "undirected"))
    return draft_refuse(graphml->draft, graphml->line, "edgedefault is '%s', not directed or undirected",
                        direction);
  if (!direction && !parent)
    draft_warn(graphml->draft, "the <graph> has no edgedefault, so its edges are taken as undirected");
  if (parent && parent->owner == OWNER_NODE)
    draft_mark_group(graphml->draft, parent->number);
  for (Owner owner = OWNER_NODE; !parent && owner <= OWNER_GRAPH; owner++)
    FOR_EACH (key, graphml->keys)
      add_default(graphml, key, owner);
  graphml->has_graph = true;
  PUSH(graphml->items, (GraphmlItem){OWNER_GRAPH, .is_directed = is_directed});
  return true;
}

static bool read_end(Graphml *graphml, const char **attributes, const char *name, uint32_t *node) {
  const char *id = value_of(attributes, name);
  if (!id)
    return draft_refuse(graphml->draft, graphml->line, "this %s has no %s",
                        equal(name, "id") ? "<node>" : "<edge>", name);
  return draft_name_node(graphml->draft, id, strlen(id), graphml->line, node);
}

static void open_item(Graphml *graphml, GraphmlItem item) {
  FOR_EACH (fallback, graphml->defaults[item.owner])
    draft_assign(fallback->attribute, item.number, fallback->value);
  PUSH(graphml->items, item);
}

static bool open_node(Graphml *graphml, const char **attributes) {
  GraphmlItem node = {OWNER_NODE, .has_label = graphml->has_default_label};
  if (!read_end(graphml, attributes, "id", &node.number) ||
      !draft_declare_node(graphml->draft, node.number, graphml->line))
    return false;
  if (value_of(attributes, "yfiles.foldertype"))
    draft_mark_group(graphml->draft, node.number);
  open_item(graphml, node);
  return true;
}

static bool open_edge(Graphml *graphml, const char **attributes) {
  GraphmlItem edge = {OWNER_EDGE, .is_directed = LAST(graphml->items).is_directed};
  const char *directed = value_of(attributes, "directed");
  if (directed && !read_truth(slice_of(directed), &edge.is_directed))
    return draft_refuse(graphml->draft, graphml->line, "directed is '%s', not true or false", directed);
  if (value_of(attributes, "fail"))
    return refuse(graphml, "fail must be given by a <data> element, not inside the <edge> tag");
  uint32_t ends[2];
  if (!read_end(graphml, attributes, "source", &ends[0]) ||
      !read_end(graphml, attributes, "target", &ends[1]) ||
      !draft_add_edge(graphml->draft, ends, edge.is_directed, graphml->line, &edge.number))
    return false;
  open_item(graphml, edge);
  for (; *attributes; attributes += 2)
    if (equal(*attributes, "sourceport") || equal(*attributes, "targetport"))
      set_named_attribute(graphml->draft, OWNER_EDGE, attributes[0], edge.number, slice_of(attributes[1]));
  return true;
}

static bool open_data(Graphml *graphml, const char **attributes) {
  const char *id = value_of(attributes, "key");
  id = id ? id : "";
  graphml->key = interner_find(&graphml->key_ids, id, strlen(id));
  Owner owner = LAST(graphml->items).owner;
  if (graphml->key == NO_HANDLE)
    return owner == OWNER_GRAPH || draft_refuse(graphml->draft, graphml->line, "no <key> declares '%s'", id);
  const GraphmlKey *key = &graphml->keys.items[graphml->key];
  return owner != OWNER_EDGE || key->applies_to[OWNER_EDGE] || !equal(key->name, "fail") ||
         draft_refuse(graphml->draft, graphml->line, "the key '%s' is not declared for edges", id);
}

static void open_arrows(Graphml *graphml, const char **attributes) {
  const char *source = value_of(attributes, "source");
  const char *target = value_of(attributes, "target");
  direct_by_arrows(graphml->draft, LAST(graphml->items).number, source && !equal(source, "none"),
                   target && !equal(target, "none"));
}

static GraphmlPlace place_of(const Graphml *graphml, const char *element) {
  static const struct {
    GraphmlPlace parent, place;
    const char *element;
  } CHILDREN[] = {
      {IN_EDGE, IN_VALUE, "data"},   {IN_NODE, IN_VALUE, "data"},     {IN_GRAPH, IN_EDGE, "edge"},
      {IN_GRAPH, IN_NODE, "node"},   {IN_GRAPH, IN_VALUE, "data"},    {IN_ROOT, IN_KEY, "key"},
      {IN_KEY, IN_VALUE, "default"}, {IN_ROOT, IN_GRAPH, "graph"},    {IN_NODE, IN_GRAPH, "graph"},
      {IN_EDGE, IN_GRAPH, "graph"},  {IN_NOTHING, IN_ROOT, "graphml"}};
  GraphmlPlace parent = graphml->places.count ? LAST(graphml->places) : IN_NOTHING;
  for (size_t i = 0; i < LENGTH(CHILDREN); i++)
    if (CHILDREN[i].parent == parent && equal(CHILDREN[i].element, element))
      return CHILDREN[i].place;
  Owner owner = graphml->items.count ? LAST(graphml->items).owner : OWNER_GRAPH;
  if (parent == IN_OTHER && owner == OWNER_NODE && equal(element, "NodeLabel"))
    return IN_CAPTION;
  return parent == IN_OTHER && owner == OWNER_EDGE && equal(element, "Arrows") ? IN_ARROWS : IN_OTHER;
}

bool graphml_open(Graphml *graphml, const char *element, const char **attributes) {
  GraphmlPlace place = place_of(graphml, element);
  PUSH(graphml->places, place);
  if (place == IN_VALUE || place == IN_CAPTION)
    graphml->text.count = 0;
  switch (place) {
  case IN_KEY: return open_key(graphml, attributes);
  case IN_GRAPH: return open_graph(graphml, attributes);
  case IN_NODE: return open_node(graphml, attributes);
  case IN_EDGE: return open_edge(graphml, attributes);
  case IN_VALUE: return !graphml->items.count || open_data(graphml, attributes);
  case IN_ARROWS: open_arrows(graphml, attributes); return true;
  case IN_OTHER:
    if (graphml->places.count == 1)
      return draft_refuse(graphml->draft, graphml->line, "this is not GraphML: it starts with <%s>", element);
    if (equal(element, "node") || equal(element, "edge") || equal(element, "hyperedge"))
      return draft_refuse(graphml->draft, graphml->line,
                          "this <%s> is not a plain node or edge directly inside the <graph>", element);
    return true;
  default: return true;
  }
}

void graphml_text(Graphml *graphml, const char *text, size_t length) {
  if (LAST(graphml->places) == IN_VALUE || LAST(graphml->places) == IN_CAPTION)
    append_slice(&graphml->text, (Slice){text, length});
}

static void close_value(Graphml *graphml, const char *text) {
  GraphmlKey *key = graphml->key == NO_HANDLE ? NULL : &graphml->keys.items[graphml->key];
  GraphmlItem *item = graphml->items.count ? &LAST(graphml->items) : NULL;
  GraphmlValue found;
  if (key && !item) {
    key->fallback = keep(graphml, text);
  } else if (key && read_value(graphml, key, item->owner, text, &found)) {
    draft_assign(found.attribute, item->number, found.value);
    item->has_label |= equal(key->name, graphml->label_name);
  }
}

static void close_caption(Graphml *graphml, const char *text) {
  GraphmlItem *node = &LAST(graphml->items);
  if (node->has_label || !*text)
    return;
  set_named_attribute(graphml->draft, OWNER_NODE, graphml->label_name ? graphml->label_name : "label",
                      node->number, slice_of(text));
  node->has_label = true;
}

void graphml_close(Graphml *graphml) {
  GraphmlPlace place = POP(graphml->places);
  if (place == IN_GRAPH || place == IN_NODE || place == IN_EDGE)
    graphml->items.count--;
  if (place != IN_VALUE && place != IN_CAPTION)
    return;
  const char *text = tidy_spaces(append_slice(&graphml->text, slice_of("")));
  graphml->text.count = 0;
  (place == IN_VALUE ? close_value : close_caption)(graphml, text);
}

void graphml_release(Graphml *graphml) {
  RELEASE(graphml->places);
  RELEASE(graphml->items);
  RELEASE(graphml->keys);
  RELEASE(graphml->defaults[OWNER_NODE]);
  RELEASE(graphml->defaults[OWNER_EDGE]);
  RELEASE(graphml->text);
  interner_release(&graphml->key_ids);
  arena_release(&graphml->strings);
}
