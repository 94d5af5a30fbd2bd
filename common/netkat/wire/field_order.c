#include "common/netkat/wire/field_order.h"

#include "common/wire/packing.h"

#include <string.h>

static int compare_words(const void *a, const void *b) {
  return ORDER(*(const uint64_t *)a, *(const uint64_t *)b);
}

FieldOrder field_order_of(const Diagrams *diagrams, FieldSet set, Arena *arena) {
  size_t most = set == ALL_FIELDS ? fields_count(diagrams->fields) : set_size(diagrams->fields, set);
  FieldOrder order = {.names = arena_allocate(arena, most * sizeof(char *)),
                      .levels = arena_allocate(arena, most * sizeof(uint32_t))};
  uint64_t *by_level = arena_allocate(arena, most * sizeof *by_level);
  FOR_EACH_FIELD (field, diagrams->fields, set) {
    by_level[order.count] = (uint64_t)field_level(diagrams, field) << 32 | order.count;
    order.names[order.count++] = (char *)field_name(diagrams->fields, field);
  }
  qsort(by_level, order.count, sizeof *by_level, compare_words);
  for (uint32_t level = 0; level < order.count; level++)
    order.levels[(uint32_t)by_level[level]] = level;
  return order;
}

bool field_order_adopt(FieldOrder order, Fields *fresh, Error *error) {
  if (order.count < FIRST_USER_FIELD || order.count > MOST_FIELDS)
    return run_failed(error, "there cannot be %zu fields", order.count);
  bool taken[MOST_FIELDS] = {false};
  for (Field field = 0; field < order.count; field++) {
    uint32_t level = order.levels[field];
    if (level >= order.count || taken[level] || (field == CHOSEN_ARM_FIELD && level != 0))
      return malformed(error, "the levels of the fields are not an order");
    taken[level] = true;
    if (field_named(fresh, order.names[field], strlen(order.names[field])) != field)
      return malformed(error, "a field's name is repeated or misplaced");
  }
  return true;
}
