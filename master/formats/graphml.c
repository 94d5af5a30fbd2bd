#include "master/formats/graphml.h"

#include "master/formats/typed_values.h"
#include "master/network/names.h"

#include <string.h>

static bool equal(const char *a, const char *b) { return a && b && strcmp(a, b) == 0; }

static const char *value_of(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (equal(attributes[0], name))
      return attributes[1];
  return NULL;
}

static const char *keep(Graphml *graphml, const char *text) {
  return text && *text ? interned_bytes(&graphml->texts, intern(&graphml->texts, text, strlen(text))) : NULL;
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
  PUSH(graphml->keys, (GraphmlKey){.name = keep(graphml, name ? name : id),
                                   .applies_to = {all || equal(owner, "node"), all || equal(owner, "edge")},
                                   .is_double = equal(type, "double") || equal(type, "float")});
  for (Owner each = OWNER_NODE; each <= OWNER_EDGE; each++)
    if (LAST(graphml->keys).applies_to[each] && LAST(graphml->keys).name)
      draft_offer(graphml->draft, each, LAST(graphml->keys).name);
  return true;
}

static const char *keep_value(Graphml *graphml, const GraphmlKey *key, const char *text) {
  char spelt[DOUBLE_TEXT_SIZE];
  return keep(graphml, key->is_double && respell_double(text, spelt) ? spelt : text);
}

// NetworkX declares one key for each type that an attribute takes, so keys are told by name.
static void assign(Graphml *graphml, const GraphmlKey *key, Owner owner, const char *text, Values values) {
  for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++)
    if (attribute_owner(attribute) == owner && equal(key->name, graphml->draft->spellings[attribute])) {
      const char *value = keep_value(graphml, key, text);
      values[attribute] = value ? value : values[attribute];
    }
}

static bool open_graph(Graphml *graphml, const char **attributes) {
  if (graphml->has_graph)
    return refuse(graphml, "the file holds several graphs, or one inside a node; keep one flat graph");
  const char *direction = value_of(attributes, "edgedefault");
  graphml->has_graph = true;
  graphml->is_directed = equal(direction, "directed");
  if (direction && !graphml->is_directed && !equal(direction, "undirected"))
    return draft_refuse(graphml->draft, graphml->line, "edgedefault is '%s', not directed or undirected",
                        direction);
  if (!direction)
    draft_warn(graphml->draft, "the <graph> has no edgedefault, so its edges are taken as undirected");
  if (!draft_choose_spellings(graphml->draft))
    return false;
  FOR_EACH (key, graphml->keys)
    for (Owner owner = OWNER_NODE; owner <= OWNER_EDGE; owner++)
      if (key->fallback && key->applies_to[owner])
        assign(graphml, key, owner, key->fallback, graphml->defaults);
  return true;
}

static bool read_end(Graphml *graphml, const char **attributes, const char *name, int end) {
  const char *id = value_of(attributes, name);
  if (!id)
    return draft_refuse(graphml->draft, graphml->line, "this %s has no %s",
                        graphml->item == IN_NODE ? "<node>" : "<edge>", name);
  return draft_mention(graphml->draft, id, graphml->line, &graphml->ends[end]);
}

static bool open_item(Graphml *graphml, Place item, const char **attributes) {
  graphml->item = item;
  graphml->item_line = graphml->line;
  graphml->caption = NULL;
  memcpy(graphml->values, graphml->defaults, sizeof(Values));
  if (item == IN_NODE)
    return read_end(graphml, attributes, "id", 0);
  const char *directed = value_of(attributes, "directed");
  graphml->item_is_directed = graphml->is_directed;
  if (directed && !read_truth(directed, &graphml->item_is_directed))
    return draft_refuse(graphml->draft, graphml->line, "directed is '%s', not true or false", directed);
  if (value_of(attributes, "fail"))
    return refuse(graphml, "fail must be given by a <data> element, not inside the <edge> tag");
  return read_end(graphml, attributes, "source", 0) && read_end(graphml, attributes, "target", 1);
}

static bool open_data(Graphml *graphml, const char **attributes) {
  const char *id = value_of(attributes, "key");
  id = id ? id : "";
  graphml->key = interner_find(&graphml->key_ids, id, strlen(id));
  if (graphml->key == NO_HANDLE)
    return draft_refuse(graphml->draft, graphml->line, "no <key> declares '%s'", id);
  const GraphmlKey *key = &graphml->keys.items[graphml->key];
  return graphml->item == IN_NODE || key->applies_to[OWNER_EDGE] || !equal(key->name, "fail") ||
         draft_refuse(graphml->draft, graphml->line, "the key '%s' is not declared for edges", id);
}

static Place place_of(const Graphml *graphml, const char *element) {
  static const struct {
    Place parent, place;
    const char *element;
  } CHILDREN[] = {
      {IN_NODE, IN_VALUE, "data"},      {IN_EDGE, IN_VALUE, "data"},        {IN_GRAPH, IN_NODE, "node"},
      {IN_GRAPH, IN_EDGE, "edge"},      {IN_ROOT, IN_KEY, "key"},           {IN_KEY, IN_VALUE, "default"},
      {IN_ROOT, IN_GRAPH, "graph"},     {IN_NODE, IN_GRAPH, "graph"},       {IN_EDGE, IN_GRAPH, "graph"},
      {IN_NOTHING, IN_ROOT, "graphml"}, {IN_OTHER, IN_CAPTION, "NodeLabel"}};
  Place parent = graphml->places.count ? LAST(graphml->places) : IN_NOTHING;
  for (size_t i = 0; i < LENGTH(CHILDREN); i++)
    if (CHILDREN[i].parent == parent && equal(CHILDREN[i].element, element))
      return CHILDREN[i].place;
  return IN_OTHER;
}

bool graphml_open(Graphml *graphml, const char *element, const char **attributes) {
  Place place = place_of(graphml, element);
  PUSH(graphml->places, place);
  if (place == IN_VALUE || place == IN_CAPTION)
    graphml->text.count = 0;
  switch (place) {
  case IN_KEY: return open_key(graphml, attributes);
  case IN_GRAPH: return open_graph(graphml, attributes);
  case IN_NODE:
  case IN_EDGE: return open_item(graphml, place, attributes);
  case IN_VALUE: return !graphml->item || open_data(graphml, attributes);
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
  if (LAST(graphml->places) != IN_VALUE && LAST(graphml->places) != IN_CAPTION)
    return;
  RESERVE(graphml->text, graphml->text.count + length);
  memcpy(graphml->text.items + graphml->text.count, text, length);
  graphml->text.count += length;
}

static void close_text(Graphml *graphml, Place place) {
  PUSH(graphml->text, 0);
  graphml->text.count = 0;
  const char *text = tidy_spaces((char *)graphml->text.items);
  if (place == IN_CAPTION)
    graphml->caption = graphml->caption ? graphml->caption : keep(graphml, text);
  else if (graphml->item)
    assign(graphml, &graphml->keys.items[graphml->key], graphml->item == IN_NODE ? OWNER_NODE : OWNER_EDGE,
           text, graphml->values);
  else
    graphml->keys.items[graphml->key].fallback = keep(graphml, text);
}

bool graphml_close(Graphml *graphml) {
  Place place = POP(graphml->places);
  if (place == IN_VALUE || place == IN_CAPTION)
    close_text(graphml, place);
  if (place != IN_NODE && place != IN_EDGE)
    return true;
  graphml->item = IN_NOTHING;
  if (place == IN_EDGE)
    return draft_connect(graphml->draft, graphml->ends, graphml->item_is_directed, graphml->values,
                         graphml->item_line);
  if (!graphml->values[ATTRIBUTE_LABEL])
    graphml->values[ATTRIBUTE_LABEL] = graphml->caption;
  return draft_declare(graphml->draft, graphml->ends[0], graphml->values, graphml->item_line);
}

void graphml_release(Graphml *graphml) {
  RELEASE(graphml->places);
  RELEASE(graphml->keys);
  RELEASE(graphml->text);
  interner_release(&graphml->key_ids);
  interner_release(&graphml->texts);
}
