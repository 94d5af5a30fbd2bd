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
enum { PLAIN_VERSION = 1, SAVED_VERSION = 2, VERSION_TAG = 0x15, VERSION_OFFSET = sizeof OPENING };

// Far above the solver's error, which grows with each loop in a sequence.
#define MASS_TOLERANCE 1e-6L

// Three words for each declared field.
static Words list_ranges(const Fields *fields) {
  Words words = {0};
  for (Field field = 0; field < fields_count(fields); field++)
    if (has_range(fields, field)) {
      uint64_t range[] = {field, field_range(fields, field).lowest, field_range(fields, field).highest};
      APPEND_ITEMS(words, range, LENGTH(range));
    }
  return words;
}

void save_diagram(const SavedDiagram *diagram, Bytes *out) {
  Diagrams *diagrams = diagram->diagrams;
  Fdd root = fdd_with_fractions(diagrams, diagram->root);
  Arena arena = {0};
  DiagramWriter writer = {0};
  WeightWriter costs = {0};
  Pnk__FieldOrder order = write_field_order(diagrams, &arena);
  Pnk__SavedDiagram saved = PNK__SAVED_DIAGRAM__INIT;
  saved.order = &order;
  saved.exact = diagram->precision == EXACT;
  saved.table = write_diagrams(&writer, diagrams, NULL, &root, 1);
  Words ranges = list_ranges(diagrams->fields);
  KEEP(saved, ranges, ranges, &arena);
  FOR_EACH (amount, diagram->costs.amounts)
    write_weight(&costs, *amount);
  saved.has_cost_field = has_costs(&diagram->costs);
  saved.cost_field = diagram->costs.field;
  saved.costs = saved.has_cost_field ? finish_weights(&costs, diagrams->rationals) : NULL;
  Bytes content = {0};
  pack_message(&saved.base, &content);
  diagram_writer_release(&writer);
  weight_writer_release(&costs);
  arena_release(&arena);

  Pnk__SavedFile file = PNK__SAVED_FILE__INIT;
  file.magic = (ProtobufCBinaryData){strlen(MAGIC), (uint8_t *)MAGIC};
  file.version = saved.n_ranges || saved.has_cost_field ? SAVED_VERSION : PLAIN_VERSION;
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
  if (!file || !file->version || file->version > SAVED_VERSION || file->base.n_unknown_fields)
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

// The compiler's own fields may be listed, but a diagram uses none of them other than that of the costs.
static bool may_be_assigned(const SavedDiagram *saved, Binding binding) {
  const Fields *fields = saved->diagrams->fields;
  if (has_costs(&saved->costs) && binding.field == saved->costs.field)
    return binding.value < saved->costs.amounts.count;
  return !is_hidden_name(field_name(fields, binding.field)) &&
         field_can_hold(fields, binding.field, binding.value);
}

// What reports rely on, beyond what any diagram must satisfy.
static bool check_meaning(const SavedDiagram *saved, Error *error) {
  Diagrams *diagrams = saved->diagrams;
  for (Field field = FIRST_USER_FIELD; field < fields_count(diagrams->fields); field++) {
    const char *name = field_name(diagrams->fields, field);
    if (!is_identifier(name + (has_costs(&saved->costs) && is_hidden_name(name))))
      return malformed(error, "a field's name is not an identifier");
  }
  for (Action action = 0; action < interner_count(&diagrams->actions.table); action++) {
    Bindings bindings = action_bindings(&diagrams->actions, action);
    FOR_EACH (binding, bindings)
      if (!may_be_assigned(saved, *binding))
        return malformed(error, "an action sets one of the compiler's own fields, or a value out of range");
  }
  for (Fdd fdd = FDD_IDENTITY + 1; fdd < interner_count(&diagrams->nodes); fdd++) {
    const FddNode *node = fdd_node(diagrams, fdd);
    if (!is_leaf(node) && is_hidden_name(field_name(diagrams->fields, node->field)))
      return malformed(error, "a node tests one of the compiler's own fields");
    if (is_leaf(node) && !has_whole_mass(diagrams, node, saved->precision))
      return malformed(error, "the weights of a leaf do not sum to 1");
  }
  return true;
}

static bool read_ranges(const Pnk__SavedDiagram *message, Fields *fields, Error *error) {
  for (size_t i = 0; i < message->n_ranges; i += 3) {
    const uint64_t *range = message->ranges + i;
    if (i + 3 > message->n_ranges || range[0] >= fields_count(fields) || range[1] > range[2] ||
        range[2] > INT64_MAX)
      return malformed(error, "a field's range is none");
    declare_range(fields, (Field)range[0], (FieldRange){range[1], range[2]});
  }
  return true;
}

static bool read_costs(const Pnk__SavedDiagram *message, SavedDiagram *saved, Arena *arena, Error *error) {
  const Fields *fields = saved->diagrams->fields;
  if (!message->costs)
    return true;
  if (message->cost_field < FIRST_USER_FIELD || message->cost_field >= fields_count(fields) ||
      !is_hidden_name(field_name(fields, message->cost_field)))
    return malformed(error, "the costs have no field of their own");
  const Rational *amounts =
      read_weights(message->costs, saved->diagrams->rationals, CHECK_ARITHMETIC, arena, error);
  saved->costs.field = message->cost_field;
  if (amounts)
    APPEND_ITEMS(saved->costs.amounts, amounts, weight_count(message->costs));
  return amounts != NULL;
}

static bool read_file(const Bytes *content, Fields *fresh, Rationals *rationals, SavedDiagram *saved,
                      Arena *arena, Error *error) {
  const Pnk__SavedDiagram *message = open_file(content, arena, error);
  FieldOrder order;
  if (!message || !read_field_order(message->order, &order, error) || !field_order_adopt(order, fresh, error))
    return false;
  if ((version_of(content) == PLAIN_VERSION) != (!message->n_ranges && !message->costs))
    return malformed(error, "its format is not that of its content");
  saved->precision = message->exact ? EXACT : APPROXIMATE;
  saved->diagrams = diagrams_new(fresh, rationals, order.levels, order.count);
  return read_ranges(message, fresh, error) && read_costs(message, saved, arena, error) &&
         read_diagrams(message->table, saved->diagrams, NULL, CHECK_ARITHMETIC, &saved->root, 1, arena,
                       error) &&
         check_meaning(saved, error);
}

bool load_diagram(const char *name, const Bytes *content, Fields *fresh, Rationals *rationals,
                  SavedDiagram *saved, Error *error) {
  if (!is_saved_diagram(content))
    return bad_input(error, "%s: not a saved diagram", name);
  if (version_of(content) > SAVED_VERSION)
    return bad_input(error, "%s: saved in format %u by a newer pnk; pnk %s reads formats up to %d", name,
                     version_of(content), PNK_VERSION, SAVED_VERSION);
  Arena arena = {0};
  Error flaw = {0};
  bool is_read = read_file(content, fresh, rationals, saved, &arena, &flaw) ||
                 bad_input(error, "%s: the saved diagram is damaged: %s", name, flaw.message);
  error_clear(&flaw);
  arena_release(&arena);
  return is_read;
}

void saved_diagram_release(SavedDiagram *saved) {
  diagrams_free(saved->diagrams);
  cost_table_release(&saved->costs);
}
