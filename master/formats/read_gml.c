// GML, in two passes: the first finds the attributes' names and `directed`, which may come last.
// igraph's reader is not used: it rounds numbers to 15 digits where an attribute is also a string, passes
// over a second graph, gives no line for a bad value, and takes longer to load than a small analysis does.
#include "master/network/readers.h"

#include "master/formats/gml_pairs.h"
#include "master/formats/typed_values.h"
#include "master/network/names.h"

#include <string.h>

// What an item holds: the attributes, and then these.
enum { SLOT_ID = ATTRIBUTE_COUNT, SLOT_SOURCE, SLOT_TARGET, SLOT_DIRECTED, SLOT_COUNT };

typedef struct {
  Draft *draft;
  GmlCursor cursor;
  bool is_survey, is_directed;
  const char *keys[2][SLOT_COUNT]; // by owner, the key of each slot that it has
  Bytes text;                      // the open item's values
} Gml;

static bool has_failed(const Gml *gml) { return gml->draft->error->message != NULL; }

static bool is_keyword(const GmlPair *pair, const char *word) {
  return (size_t)pair->key_length == strlen(word) && strncasecmp(pair->key, word, strlen(word)) == 0;
}

static bool has_key(const GmlPair *pair, const char *key) {
  return key && strncmp(pair->key, key, (size_t)pair->key_length) == 0 && !key[pair->key_length];
}

// Returns the copy's offset, since the buffer may move.
static size_t keep(Gml *gml, const char *start, int length) {
  size_t offset = gml->text.count;
  gml->text.count += (size_t)length + 1;
  RESERVE(gml->text, gml->text.count);
  memcpy(gml->text.items + offset, start, (size_t)length);
  LAST(gml->text) = '\0';
  return offset;
}

static char *kept(const Gml *gml, size_t offset) { return (char *)gml->text.items + offset; }

static size_t keep_value(Gml *gml, const GmlPair *pair, bool is_number) {
  size_t offset = keep(gml, pair->value, pair->value_length);
  char spelt[DOUBLE_TEXT_SIZE];
  if (pair->kind == GML_STRING)
    decode_entities(kept(gml, offset));
  else if (is_number && strpbrk(kept(gml, offset), ".eEnN") && respell_double(kept(gml, offset), spelt))
    offset = keep(gml, spelt, (int)strlen(spelt));
  return offset;
}

static bool read_direction(Gml *gml, const char *value, size_t line, bool *is_directed) {
  return read_truth(value, is_directed) ||
         draft_refuse(gml->draft, line, "directed is '%s', not 0 or 1", value);
}

static bool fill_slots(Gml *gml, Owner owner, const GmlPair *pair, size_t offsets[SLOT_COUNT]) {
  for (int slot = 0; slot < SLOT_COUNT; slot++) {
    if (!has_key(pair, gml->keys[owner][slot]) || (pair->kind == GML_LIST && slot < FIRST_EDGE_ATTRIBUTE))
      continue;
    if (offsets[slot] || pair->kind == GML_LIST)
      return draft_refuse(gml->draft, pair->line, "'%s' has more than one value", gml->keys[owner][slot]);
    offsets[slot] = keep_value(gml, pair, slot >= FIRST_EDGE_ATTRIBUTE && slot < ATTRIBUTE_COUNT);
  }
  return true;
}

static bool mention(Gml *gml, Owner owner, const char *const *values, int slot, size_t line, uint32_t *node) {
  return values[slot] ? draft_mention(gml->draft, values[slot], line, node)
                      : draft_refuse(gml->draft, line, "this %s has no %s",
                                     owner == OWNER_NODE ? "node" : "edge", gml->keys[owner][slot]);
}

static bool add_item(Gml *gml, Owner owner, const size_t offsets[SLOT_COUNT], size_t line) {
  const char *values[SLOT_COUNT];
  for (int slot = 0; slot < SLOT_COUNT; slot++)
    values[slot] = offsets[slot] ? kept(gml, offsets[slot]) : NULL;
  uint32_t ends[2];
  if (owner == OWNER_NODE)
    return mention(gml, owner, values, SLOT_ID, line, ends) &&
           draft_declare(gml->draft, ends[0], values, line);
  bool is_directed = gml->is_directed;
  return (!values[SLOT_DIRECTED] || read_direction(gml, values[SLOT_DIRECTED], line, &is_directed)) &&
         mention(gml, owner, values, SLOT_SOURCE, line, &ends[0]) &&
         mention(gml, owner, values, SLOT_TARGET, line, &ends[1]) &&
         draft_connect(gml->draft, ends, is_directed, values, line);
}

static bool opens_item(const GmlPair *pair) {
  return pair->kind == GML_LIST && (is_keyword(pair, "node") || is_keyword(pair, "edge"));
}

static bool refuse_stray_item(Gml *gml, const GmlPair *pair) {
  return draft_refuse(gml->draft, pair->line,
                      "this %.4s is not directly inside the graph; check the brackets", pair->key);
}

static bool read_item(Gml *gml, Owner owner, size_t line) {
  size_t offsets[SLOT_COUNT] = {0};
  gml->text.count = 1; // so that the offset 0 marks an empty slot
  for (GmlPair pair; gml_next_pair(&gml->cursor, &pair);) {
    if (opens_item(&pair))
      return refuse_stray_item(gml, &pair);
    if (gml->is_survey && !has_key(&pair, "source") && !has_key(&pair, "target"))
      draft_offer(gml->draft, owner, kept(gml, keep(gml, pair.key, pair.key_length)));
    if ((!gml->is_survey && !fill_slots(gml, owner, &pair, offsets)) || !gml_skip_value(&gml->cursor, &pair))
      return false;
  }
  return !has_failed(gml) && (gml->is_survey || add_item(gml, owner, offsets, line));
}

static bool read_graph(Gml *gml) {
  bool done = true;
  for (GmlPair pair; done && gml_next_pair(&gml->cursor, &pair);)
    if (opens_item(&pair))
      done = read_item(gml, is_keyword(&pair, "node") ? OWNER_NODE : OWNER_EDGE, pair.line);
    else if (is_keyword(&pair, "directed"))
      done = read_direction(gml, kept(gml, keep_value(gml, &pair, false)), pair.line, &gml->is_directed);
    else
      done = gml_skip_value(&gml->cursor, &pair);
  return !has_failed(gml);
}

static bool read_file(Gml *gml, const char *text) {
  gml->cursor = (GmlCursor){gml->draft, text, .line = 1};
  size_t graphs = 0;
  bool done = true;
  for (GmlPair pair; done && gml_next_pair(&gml->cursor, &pair);)
    if (pair.kind == GML_LIST && is_keyword(&pair, "graph"))
      done = graphs++ ? draft_refuse(gml->draft, pair.line, "the file holds several graphs; keep one")
                      : read_graph(gml);
    else
      done = opens_item(&pair) ? refuse_stray_item(gml, &pair) : gml_skip_value(&gml->cursor, &pair);
  return !has_failed(gml) &&
         (graphs || draft_refuse(gml->draft, 0, "this is not GML: it has no 'graph [ ... ]'"));
}

bool read_gml(Draft *draft, const char *text) {
  Gml gml = {draft, .is_survey = true,
             .keys = {[OWNER_NODE] = {[SLOT_ID] = "id"},
                      [OWNER_EDGE] = {[SLOT_SOURCE] = "source", "target", "directed"}}};
  bool done = read_file(&gml, text) && draft_choose_spellings(draft);
  for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++)
    gml.keys[attribute_owner(attribute)][attribute] = draft->spellings[attribute];
  gml.is_survey = false;
  done = done && read_file(&gml, text);
  RELEASE(gml.text);
  return done;
}
