// GML. igraph's reader is not used: it rounds numbers to 15 digits where an attribute is also a string,
// passes over a second graph, gives no line for a bad value, and takes longer to load than a small analysis.
#include "master/input/formats/readers.h"

#include "master/input/formats/gml_pairs.h"
#include "master/input/formats/typed_values.h"
#include "master/input/sheets/entities.h"
#include "master/input/sheets/names.h"

typedef VECTOR(GmlPair) GmlPairs;

// What a drawn edge's `graphics` say.
typedef struct {
  bool are_given, at_source, at_target;
} Arrows;

typedef struct {
  Draft *draft;
  GmlCursor cursor;
  AttributeCache attributes;
  bool is_directed;
  bool is_from_yed;      // which leaves out the arrowheads that an edge does not have
  Handles default_edges; // those that have the graph's direction, which may be given last
  GmlPairs pairs;        // of the open node or edge
  Arrows arrows;         // of the open edge
  Bytes text, list;
} Gml;

static bool has_failed(const Gml *gml) { return gml->draft->error->message != NULL; }

static bool is_keyword(const GmlPair *pair, const char *word) {
  return slice_is_in_any_case(pair->key, word);
}

// Holds until the next call.
static Slice value_of(Gml *gml, const GmlPair *pair) {
  if (pair->kind != GML_STRING || !memchr(pair->value.start, '&', pair->value.length))
    return pair->value;
  gml->text.count = 0;
  char *text = append_slice(&gml->text, pair->value);
  decode_entities(text);
  return slice_of(text);
}

static bool refuse_repetition(Gml *gml, const GmlPair *pair) {
  return draft_refuse(gml->draft, pair->line, "'%.*s' has more than one value",
                      slice_quoted_length(pair->key), pair->key.start);
}

static bool have_same_key(const GmlPair *a, const GmlPair *b) {
  return a->key.length == b->key.length && memcmp(a->key.start, b->key.start, a->key.length) == 0;
}

// NetworkX writes a list by repeating its key, after a marker if it has one element.
static Slice join_list(Gml *gml, const GmlPair *first) {
  gml->list.count = 0;
  append_slice(&gml->list, slice_of(""));
  for (const GmlPair *pair = first; pair <= &LAST(gml->pairs); pair++)
    if (have_same_key(pair, first) && !slice_is(pair->value, "_networkx_list_start") &&
        !slice_is(pair->value, "[]")) {
      append_slice(&gml->list, slice_of(gml->list.count ? ";" : ""));
      append_slice(&gml->list, value_of(gml, pair));
    }
  return (Slice){(const char *)gml->list.items, gml->list.count};
}

static bool is_repeated(const Gml *gml, const GmlPair *pair) {
  for (const GmlPair *earlier = pair; earlier > gml->pairs.items;)
    if (have_same_key(--earlier, pair))
      return true;
  return false;
}

static bool set_attribute(Gml *gml, Owner owner, uint32_t item, const GmlPair *pair) {
  const NamedAttribute *named = find_attribute(&gml->attributes, gml->draft, owner, pair->key);
  if (named->kind == VALUE_IGNORED ||
      (pair->kind == GML_LIST && owner != OWNER_EDGE && named->kind != VALUE_SAMPLED))
    return true;
  if (named->kind == VALUE_SAMPLED) {
    Slice sample = pair->kind == GML_LIST ? slice_of("[...]") : pair->value;
    draft_set(named->attribute, item, sample.start, sample.length);
    return true;
  }
  bool is_list = named->kind == VALUE_LIST;
  if (pair->kind == GML_LIST || (owner != OWNER_GRAPH && is_repeated(gml, pair)))
    return is_list || refuse_repetition(gml, pair);
  char spelt[DOUBLE_TEXT_SIZE];
  Slice value = is_list ? join_list(gml, pair) : value_of(gml, pair);
  if (pair->kind == GML_WORD && named->kind != VALUE_LABEL)
    value = respell_double(value, spelt);
  draft_set(named->attribute, item, value.start, value.length);
  return true;
}

// Takes the pair with this key out of the open item. Its key is NULL if there is none.
static bool take_pair(Gml *gml, const char *key, GmlPair *taken) {
  *taken = (GmlPair){0};
  size_t kept = 0;
  FOR_EACH (pair, gml->pairs)
    if (!slice_is(pair->key, key))
      gml->pairs.items[kept++] = *pair;
    else if (taken->key.start || pair->kind == GML_LIST)
      return refuse_repetition(gml, pair);
    else
      *taken = *pair;
  gml->pairs.count = kept;
  return true;
}

static bool take_node(Gml *gml, Owner owner, const char *key, size_t line, uint32_t *node) {
  GmlPair pair;
  if (!take_pair(gml, key, &pair))
    return false;
  if (!pair.key.start)
    return draft_refuse(gml->draft, line, "this %s has no %s", owner == OWNER_NODE ? "node" : "edge", key);
  Slice id = value_of(gml, &pair);
  return draft_name_node(gml->draft, id.start, id.length, line, node);
}

static bool read_direction(Gml *gml, const GmlPair *pair, bool *is_directed) {
  return read_truth(pair->value, is_directed) ||
         draft_refuse(gml->draft, pair->line, "directed is '%.*s', not 0 or 1",
                      slice_quoted_length(pair->value), pair->value.start);
}

static bool add_node(Gml *gml, size_t line, uint32_t *node) {
  GmlPair group;
  if (!take_node(gml, OWNER_NODE, "id", line, node) || !draft_declare_node(gml->draft, *node, line) ||
      !take_pair(gml, "isGroup", &group))
    return false;
  bool is_group;
  if (group.key.start && read_truth(group.value, &is_group) && is_group)
    draft_mark_group(gml->draft, *node);
  return true;
}

static bool add_edge(Gml *gml, size_t line, uint32_t *edge) {
  GmlPair direction;
  bool is_directed = gml->is_directed;
  uint32_t ends[2];
  if (!take_pair(gml, "directed", &direction) ||
      (direction.key.start && !read_direction(gml, &direction, &is_directed)) ||
      !take_node(gml, OWNER_EDGE, "source", line, &ends[0]) ||
      !take_node(gml, OWNER_EDGE, "target", line, &ends[1]) ||
      !draft_add_edge(gml->draft, ends, is_directed, line, edge))
    return false;
  Arrows arrows = gml->arrows;
  if (arrows.are_given)
    direct_by_arrows(gml->draft, *edge, arrows.at_source, arrows.at_target);
  if (!direction.key.start && (!arrows.are_given || arrows.at_source != arrows.at_target))
    PUSH(gml->default_edges, *edge);
  return true;
}

static bool read_arrows(Gml *gml) {
  Arrows *arrows = &gml->arrows;
  arrows->are_given |= gml->is_from_yed;
  for (GmlPair pair; gml_next_pair(&gml->cursor, &pair) && gml_skip_value(&gml->cursor, &pair);) {
    bool is_drawn = !slice_is(pair.value, "none");
    if (is_keyword(&pair, "arrow"))
      *arrows = (Arrows){true, is_drawn && !slice_is(pair.value, "last"),
                         is_drawn && !slice_is(pair.value, "first")};
    else if (is_keyword(&pair, "sourceArrow"))
      *arrows = (Arrows){true, is_drawn, arrows->at_target};
    else if (is_keyword(&pair, "targetArrow"))
      *arrows = (Arrows){true, arrows->at_source, is_drawn};
  }
  return !has_failed(gml);
}

static bool opens_item(const GmlPair *pair) {
  return pair->kind == GML_LIST && (is_keyword(pair, "node") || is_keyword(pair, "edge"));
}

static bool refuse_stray_item(Gml *gml, const GmlPair *pair) {
  return draft_refuse(gml->draft, pair->line,
                      "this %.4s is not directly inside the graph; check the brackets", pair->key.start);
}

static bool skip_list(Gml *gml, Owner owner, const GmlPair *list) {
  size_t outside = gml->cursor.depth - 1;
  for (GmlPair inner; owner == OWNER_EDGE && gml->cursor.depth > outside && !has_failed(gml);)
    if (gml_next_pair(&gml->cursor, &inner) && inner.kind != GML_LIST)
      draft_note_nested(gml->draft, inner.key.start, inner.key.length, inner.line);
  return owner == OWNER_EDGE ? !has_failed(gml) : gml_skip_value(&gml->cursor, list);
}

static bool read_graph(Gml *gml);

// A node that holds a graph is a group. The graph's items use `pairs` too.
static bool read_nested_graph(Gml *gml) {
  GmlPairs outer = gml->pairs;
  gml->pairs = (GmlPairs){0};
  bool done = read_graph(gml);
  RELEASE(gml->pairs);
  gml->pairs = outer;
  return done;
}

static bool read_item(Gml *gml, Owner owner, size_t line) {
  gml->pairs.count = 0;
  gml->arrows = (Arrows){0};
  bool is_group = false;
  for (GmlPair pair; !has_failed(gml) && gml_next_pair(&gml->cursor, &pair);)
    if (opens_item(&pair))
      refuse_stray_item(gml, &pair);
    else if (pair.kind == GML_LIST && owner == OWNER_EDGE && is_keyword(&pair, "graphics"))
      read_arrows(gml);
    else if (pair.kind == GML_LIST && owner == OWNER_NODE && is_keyword(&pair, "graph"))
      is_group = read_nested_graph(gml);
    else if (pair.kind != GML_LIST || skip_list(gml, owner, &pair))
      PUSH(gml->pairs, pair);
  uint32_t item = 0;
  if (has_failed(gml) || !(owner == OWNER_NODE ? add_node(gml, line, &item) : add_edge(gml, line, &item)))
    return false;
  if (is_group)
    draft_mark_group(gml->draft, item);
  FOR_EACH (pair, gml->pairs)
    if (!set_attribute(gml, owner, item, pair))
      return false;
  return true;
}

// A nested graph has its parent's direction, unless it gives its own.
static bool read_graph(Gml *gml) {
  size_t first_edge = gml->default_edges.count;
  bool was_directed = gml->is_directed;
  bool has_direction = false;
  bool done = true;
  for (GmlPair pair; done && gml_next_pair(&gml->cursor, &pair);)
    if (opens_item(&pair))
      done = read_item(gml, is_keyword(&pair, "node") ? OWNER_NODE : OWNER_EDGE, pair.line);
    else if (is_keyword(&pair, "directed"))
      done = has_direction = read_direction(gml, &pair, &gml->is_directed);
    else
      done = set_attribute(gml, OWNER_GRAPH, 0, &pair) && gml_skip_value(&gml->cursor, &pair);
  while (has_direction && gml->default_edges.count > first_edge)
    draft_direct_edge(gml->draft, POP(gml->default_edges), gml->is_directed);
  gml->is_directed = was_directed;
  return !has_failed(gml);
}

static bool read_file(Gml *gml) {
  size_t graphs = 0;
  bool done = true;
  for (GmlPair pair; done && gml_next_pair(&gml->cursor, &pair);) {
    gml->is_from_yed |= is_keyword(&pair, "Creator") && slice_is(pair.value, "yFiles");
    if (pair.kind == GML_LIST && is_keyword(&pair, "graph"))
      done = graphs++ ? draft_refuse(gml->draft, pair.line, "the file holds several graphs; keep one")
                      : read_graph(gml);
    else
      done = opens_item(&pair) ? refuse_stray_item(gml, &pair) : gml_skip_value(&gml->cursor, &pair);
  }
  return !has_failed(gml) &&
         (graphs || draft_refuse(gml->draft, 0, "this is not GML: it has no 'graph [ ... ]'"));
}

bool read_gml(Draft *draft, const char *text) {
  Gml gml = {draft, .cursor = {draft, text, .line = 1}};
  bool done = read_file(&gml);
  RELEASE(gml.default_edges);
  RELEASE(gml.pairs);
  RELEASE(gml.text);
  RELEASE(gml.list);
  return done;
}
