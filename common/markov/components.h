// The strongly connected components of what some states reach, in an order fit for substitution.
#pragma once

#include "common/markov/system.h"

typedef struct {
  Handles states;   // component by component, each after all those that it reaches
  Handles ends;     // of each component in `states`
  uint32_t *places; // by reached state: its index in `states`, or the exit that it is sure to take
  uint32_t exit_count, lowest_exit; // the exits reached are numbered from `lowest_exit` to below the count
} Components;

// The places [first, first + size).
typedef struct {
  uint32_t first, size;
} Component;

// Places keep two bits for tags, and counting costs triples the states.
bool check_state_count(const Rows *rows, Error *error);

Components components_find(const Rows *rows, States roots);

// For rows that are distributions. Leaves out the states whose exit is certain, such as those that never
// leave.
Components components_find_uncertain(const Rows *rows, States roots);

void components_release(Components *components);

static inline Component component_at(const Components *components, size_t index) {
  uint32_t first = index ? components->ends.items[index - 1] : 0;
  return (Component){first, components->ends.items[index] - first};
}

static inline bool component_has(Component component, uint32_t place) {
  return place - component.first < component.size;
}

// An exit is its own place.
static inline uint32_t place_of(const Components *components, uint32_t target) {
  return is_exit(target) ? target : components->places[target];
}
