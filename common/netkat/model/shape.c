#include "common/netkat/model/shape.h"

#include "common/netkat/fdd/domain.h"
#include "common/netkat/model/atoms.h"

#include <string.h>

enum { HEADER_WORDS = sizeof(Shape) / sizeof(uint32_t), MOVE_WORDS = sizeof(Move) / sizeof(uint32_t) };

static const Field AXIS_FIELDS[AXIS_COUNT] = {PORT_FIELD, SEEN_FIELD, DETOUR_FIELD};

static void find_extents(const Diagrams *diagrams, Fdd fdd, uint32_t extents[AXIS_COUNT]) {
  Domain domain = domain_of(diagrams, &fdd, 1, TESTED_VALUES);
  for (int axis = 0; axis < AXIS_COUNT; axis++) {
    Bindings values = domain_values(&domain, AXIS_FIELDS[axis]);
    extents[axis] = values.count ? (uint32_t)values.items[values.count - 1].value + 2 : 1;
  }
  RELEASE(domain);
}

// Numbers the leaves in the order in which the inputs reach them.
static Handles tabulate(const Diagrams *diagrams, Fdd fdd, const uint32_t extents[AXIS_COUNT],
                        Handles *leaves) {
  Handles table = {0};
  Memo numbers = {0};
  for (uint32_t arrival = 0; arrival < extents[ARRIVAL_AXIS]; arrival++)
    for (uint32_t seen = 0; seen < extents[SEEN_AXIS]; seen++)
      for (uint32_t detour = 0; detour < extents[DETOUR_AXIS]; detour++) {
        Binding packet[] = {{PORT_FIELD, arrival}, {SEEN_FIELD, seen}, {DETOUR_FIELD, detour}};
        MemoKey leaf = {fdd_follow_bindings(diagrams, fdd, (Bindings){packet, LENGTH(packet)}), 0, 0};
        if (memo_find(&numbers, leaf) == NO_HANDLE) {
          memo_store(&numbers, leaf, (uint32_t)leaves->count);
          PUSH(*leaves, leaf.a);
        }
        PUSH(table, memo_find(&numbers, leaf));
      }
  memo_release(&numbers);
  return table;
}

static uint32_t new_value(const Diagrams *diagrams, Action action, Field field) {
  Value value = action_value(&diagrams->actions, action, field);
  return value == UNKNOWN_VALUE ? UNCHANGED : (uint32_t)value;
}

static void push_moves(const Diagrams *diagrams, const FddNode *leaf, Handles *words, Handles *weights) {
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    PUSH(*words,
         outcome->action == ACTION_DROP ? DROPPED : new_value(diagrams, outcome->action, PORT_FIELD) - 1);
    PUSH(*words, new_value(diagrams, outcome->action, SEEN_FIELD));
    PUSH(*words, new_value(diagrams, outcome->action, DETOUR_FIELD));
    PUSH(*weights, outcome->weight);
  }
}

void flatten_diagram(const Diagrams *diagrams, Fdd fdd, uint32_t slot_count, Handles *words,
                     Handles *weights) {
  Shape header = {.slot_count = slot_count};
  find_extents(diagrams, fdd, header.extents);
  Handles leaves = {0};
  Handles table = tabulate(diagrams, fdd, header.extents, &leaves);
  header.leaf_count = (uint32_t)leaves.count;
  words->count = HEADER_WORDS;
  weights->count = 0;
  PUSH(*words, 0);
  FOR_EACH (leaf, leaves)
    PUSH(*words, header.move_count += fdd_node(diagrams, *leaf)->count);
  FOR_EACH (leaf, leaves)
    push_moves(diagrams, fdd_node(diagrams, *leaf), words, weights);
  APPEND(*words, table);
  memcpy(words->items, &header, sizeof header);
  RELEASE(leaves);
  RELEASE(table);
}

bool is_shape(const uint32_t *words, size_t count) {
  if (count < HEADER_WORDS)
    return false;
  const Shape *shape = (const Shape *)words;
  size_t inputs = 1;
  for (int axis = 0; axis < AXIS_COUNT; axis++)
    if (__builtin_mul_overflow(inputs, shape->extents[axis], &inputs))
      return false;
  if (!inputs || inputs > count ||
      count != HEADER_WORDS + (size_t)shape->leaf_count + 1 + MOVE_WORDS * (size_t)shape->move_count + inputs)
    return false;
  bool is_valid = leaf_starts(shape)[0] == 0 && leaf_starts(shape)[shape->leaf_count] == shape->move_count;
  for (uint32_t leaf = 0; leaf < shape->leaf_count; leaf++)
    is_valid &= leaf_starts(shape)[leaf] < leaf_starts(shape)[leaf + 1];
  for (const Move *move = shape_moves(shape); move < shape_moves(shape) + shape->move_count; move++)
    is_valid &= move->slot == DROPPED || move->slot < shape->slot_count;
  for (size_t input = 0; input < inputs; input++)
    is_valid &= leaf_table(shape)[input] < shape->leaf_count;
  return is_valid;
}
