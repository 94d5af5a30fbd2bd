#include "common/netkat/wire/saved.h"

#include "common/netkat/fdd/mapping.h"
#include "common/netkat/wire/encoder_internal.h"

#include <ctype.h>
#include <endian.h>
#include <math.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#define MAGIC "\x89PNK-FDD"
#define OPENING "\x0a\x08" MAGIC // with protobuf's tag and length
enum { SAVED_VERSION = 1, VERSION_TAG = 0x15, VERSION_OFFSET = sizeof OPENING };

// Far above the solver's error, which grows with each loop in a sequence.
#define MASS_TOLERANCE 1e-6L

void save_diagram(Diagrams *diagrams, Fdd root, Bytes *out, Precision precision) {
  root = fdd_with_fractions(diagrams, root);
  Arena arena = {0};
  DiagramWriter writer = {0};
  Pnk__FieldOrder order = write_field_order(diagrams, &arena);
  Pnk__SavedDiagram saved = PNK__SAVED_DIAGRAM__INIT;
  saved.order = &order;
  saved.exact = precision == EXACT;
  saved.table = write_diagrams(&writer, diagrams, NULL, &root, 1);
  Bytes content = {0};
  pack_message(&saved.base, &content);
  diagram_writer_release(&writer);
  arena_release(&arena);

  Pnk__SavedFile file = PNK__SAVED_FILE__INIT;
  file.magic = (ProtobufCBinaryData){strlen(MAGIC), (uint8_t *)MAGIC};
  file.version = SAVED_VERSION;
  file.checksum = XXH3_64bits(content.items, content.count);
  file.content = (ProtobufCBinaryData){content.count, content.items};
  pack_message(&file.base, out);
  RELEASE(content);
}

bool is_saved_diagram(const Bytes *content) {
  return content->count >= strlen(OPENING) && memcmp(content->items, OPENING, strlen(OPENING)) == 0;
}

// 0 if it has none.
static uint32_t version_of(const Bytes *content) {
  uint32_t version = 0;
  if (content->count >= VERSION_OFFSET + sizeof version && content->items[VERSION_OFFSET - 1] == VERSION_TAG)
    memcpy(&version, content->items + VERSION_OFFSET, sizeof version);
  return le32toh(version);
}

static const Pnk__SavedDiagram *open_file(const Bytes *content, Arena *arena, Error *error) {
  Error ignored = {0};
  const Pnk__SavedFile *file =
      unpack_message(&pnk__saved_file__descriptor, content->items, content->count, arena, &ignored);
  error_clear(&ignored);
  if (!file || file->version != SAVED_VERSION || file->base.n_unknown_fields)
    return malformed(error, "it is cut short or garbled"), NULL;
  if (!file->content.data || file->checksum != XXH3_64bits(file->content.data, file->content.len))
    return malformed(error, "its checksum does not match"), NULL;
  return unpack_message(&pnk__saved_diagram__descriptor, file->content.data, file->content.len, arena, error);
}

static bool is_identifier(const char *name) {
  size_t length = 0;
  while (isalnum((unsigned char)name[length]) || name[length] == '_')
    length++;
  return length && !name[length] && !isdigit((unsigned char)name[0]);
}

static bool has_whole_mass(Diagrams *diagrams, const FddNode *leaf, Precision precision) {
  long double mass = 0;
  for (size_t i = 0; i < leaf->count; i++) {
    mpq_srcptr weight = rational_value(diagrams->rationals, leaf_outcomes(leaf)[i].weight);
    mass += fraction_to_float(weight);
    if (precision == EXACT)
      sum_add(&diagrams->weights->sum, weight);
  }
  return precision == EXACT ? sum_finish(&diagrams->weights->sum, diagrams->rationals) == RATIONAL_ONE
                            : fabsl(mass - 1) < MASS_TOLERANCE;
}

// What reports rely on, beyond what any diagram must satisfy.
static bool check_meaning(Diagrams *diagrams, Precision precision, Error *error) {
  for (Field field = FIRST_USER_FIELD; field < fields_count(diagrams->fields); field++)
    if (!is_identifier(field_name(diagrams->fields, field)))
      return malformed(error, "a field's name is not an identifier");
  for (Action action = 0; action < interner_count(&diagrams->actions.table); action++)
    if (action_value(&diagrams->actions, action, REPEAT_FIELD) != UNKNOWN_VALUE)
      return malformed(error, "an action sets one of the compiler's own fields");
  for (Fdd fdd = FDD_IDENTITY + 1; fdd < interner_count(&diagrams->nodes); fdd++) {
    const FddNode *node = fdd_node(diagrams, fdd);
    if (node->field == REPEAT_FIELD)
      return malformed(error, "a node tests one of the compiler's own fields");
    if (is_leaf(node) && !has_whole_mass(diagrams, node, precision))
      return malformed(error, "the weights of a leaf do not sum to 1");
  }
  return true;
}

static Diagrams *read_file(const Bytes *content, Fields *fresh, Rationals *rationals, Fdd *root,
                           Precision *precision, Arena *arena, Error *error) {
  const Pnk__SavedDiagram *saved = open_file(content, arena, error);
  FieldOrder order;
  if (!saved || !read_field_order(saved->order, &order, error) || !field_order_adopt(order, fresh, error))
    return NULL;
  *precision = saved->exact ? EXACT : APPROXIMATE;
  Diagrams *diagrams = diagrams_new(fresh, rationals, order.levels, order.count);
  if (read_diagrams(saved->table, diagrams, NULL, CHECK_ARITHMETIC, root, 1, arena, error) &&
      check_meaning(diagrams, *precision, error))
    return diagrams;
  diagrams_free(diagrams);
  return NULL;
}

Diagrams *load_diagram(const char *name, const Bytes *content, Fields *fresh, Rationals *rationals, Fdd *root,
                       Precision *precision, Error *error) {
  if (!is_saved_diagram(content))
    return bad_input(error, "%s: not a saved diagram", name), NULL;
  if (version_of(content) > SAVED_VERSION)
    return bad_input(error, "%s: saved in format %u by a newer pnk; pnk %s reads format %d", name,
                     version_of(content), PNK_VERSION, SAVED_VERSION),
           NULL;
  Arena arena = {0};
  Error flaw = {0};
  Diagrams *diagrams = read_file(content, fresh, rationals, root, precision, &arena, &flaw);
  if (!diagrams)
    bad_input(error, "%s: the saved diagram is damaged: %s", name, flaw.message);
  error_clear(&flaw);
  arena_release(&arena);
  return diagrams;
}
