#include "common/netkat/model/forwarding.h"

static uint32_t kind_of_probability(Rational fail) {
  enum { NEITHER_0_NOR_1 = 2 };
  return fail <= RATIONAL_ONE ? fail : NEITHER_0_NOR_1;
}

static Tiers *add_arrival(Forwarding *forwarding, uint32_t number) {
  if (forwarding->arrival_count == forwarding->by_arrival.count)
    PUSH(forwarding->by_arrival, {0});
  ArrivalTiers *special = &forwarding->by_arrival.items[forwarding->arrival_count++];
  special->arrival = number;
  return &special->tiers;
}

static void find_arrival_tiers(Forwarding *forwarding, const Scheme *scheme, const Routes *routes,
                               SwitchIndex here) {
  uint32_t number = 0;
  FOR_EACH_ARRIVAL (arrival, routes->graph, here) {
    if (has_tiers_for_neighbour(scheme, routes, here, arrival->from))
      find_tiers(scheme, (Junction){routes, here, arrival->from, false}, add_arrival(forwarding, number));
    number++;
  }
}

// Turns the links of the tiers into slots, and adds the tiers to the key.
static void assign_slots(Forwarding *forwarding, Tiers *tiers, LinkIndex first_link) {
  Handles *key = &forwarding->key;
  uint32_t *word = RESERVE(*key, key->count + 1 + 3 * tiers->choices.count) + key->count;
  *word++ = 2 * (uint32_t)tiers->choices.count + tiers->clears_detour;
  FOR_EACH (choice, tiers->choices) {
    uint32_t *slot = &forwarding->slots.items[choice->link - first_link];
    if (*slot == NO_HANDLE) {
      *slot = (uint32_t)forwarding->links.count++;
      forwarding->links.items[*slot] = choice->link;
    }
    choice->never_backwards &= !forwarding->is_entry || forwarding->is_entry[choice->link];
    *word++ = choice->link = *slot;
    *word++ = 4 * choice->tier + 2 * choice->sets_detour + choice->never_backwards;
    *word++ = choice->weight;
  }
  key->count = (size_t)(word - key->items);
}

static void find_fails(Forwarding *forwarding, const Topology *topology, const ModelParameters *parameters,
                       SwitchIndex here) {
  size_t count = forwarding->fails.count = forwarding->links.count;
  Rational *fails = RESERVE(forwarding->fails, count);
  Handles *key = &forwarding->key;
  uint32_t *word = RESERVE(*key, key->count + 1 + 2 * count) + key->count;
  *word++ = forwarding->max_failures = parameters->max_failures;
  for (size_t slot = 0; slot < count; slot++) {
    word[count + slot] = fails[slot] =
        link_failure(topology, parameters, here, forwarding->links.items[slot]);
    word[slot] = kind_of_probability(fails[slot]);
  }
  forwarding->shape_words = key->count + 1 + count;
  key->count = forwarding->shape_words + count;
}

void find_forwarding(Forwarding *forwarding, const Routes *routes, const ModelParameters *parameters,
                     SwitchIndex here, SlotChoice slots) {
  const Scheme *scheme = parameters->scheme;
  LinkIndex first = routes->topology->first_link.items[here];
  uint32_t degree = routes->topology->first_link.items[here + 1] - first;
  // The bound counts every link that is down, and F10 tells arrivals by the slot of the link back.
  bool counts_failures = parameters->max_failures && parameters->max_failures != NO_BOUND;
  bool takes_all = slots == EVERY_LINK || counts_failures || scheme->needs_levels;
  RESERVE(forwarding->slots, degree);
  RESERVE(forwarding->links, degree);
  for (uint32_t position = 0; position < degree; position++) {
    forwarding->slots.items[position] = takes_all ? position : NO_HANDLE;
    forwarding->links.items[position] = first + position;
  }
  forwarding->links.count = takes_all ? degree : 0;

  forwarding->arrival_count = 0;
  forwarding->uses_detour = scheme->uses_detour;
  if (scheme->uses_came_from)
    find_arrival_tiers(forwarding, scheme, routes, here);
  // With these counts in front, no two forwardings can spell the same key.
  forwarding->key.count = 2;
  RESERVE(forwarding->key, 2)[0] = 2 * (uint32_t)forwarding->arrival_count + scheme->uses_detour;
  find_tiers(scheme, (Junction){routes, here, NO_SWITCH, false}, &forwarding->plain);
  assign_slots(forwarding, &forwarding->plain, first);
  if (scheme->uses_detour) {
    find_tiers(scheme, (Junction){routes, here, NO_SWITCH, true}, &forwarding->flagged);
    assign_slots(forwarding, &forwarding->flagged, first);
  }
  for (size_t i = 0; i < forwarding->arrival_count; i++) {
    PUSH(forwarding->key, forwarding->by_arrival.items[i].arrival);
    assign_slots(forwarding, &forwarding->by_arrival.items[i].tiers, first);
  }
  forwarding->key.items[1] = (uint32_t)forwarding->links.count;
  find_fails(forwarding, routes->topology, parameters, here);
}

static bool unfold_tiers(Forwarding *forwarding, size_t *used, NumberMap map, Tiers *tiers) {
  uint32_t *key = forwarding->key.items;
  if (*used == forwarding->key.count || key[*used] / 2 > (forwarding->key.count - *used - 1) / 3)
    return false;
  uint32_t header = key[(*used)++];
  tiers->clears_detour = header % 2;
  tiers->choices.count = 0;
  for (uint32_t left = header / 2; left; left--, *used += 3) {
    uint32_t *words = key + *used;
    words[2] = map.apply(map.context, words[2]);
    if (words[0] >= key[1] || words[2] == NO_RATIONAL || words[2] == RATIONAL_ZERO)
      return false;
    PUSH(tiers->choices, {words[0], words[1] / 4, words[2], words[1] & 2, words[1] & 1});
  }
  return true;
}

static bool unfold_fails(Forwarding *forwarding, size_t used, NumberMap map) {
  uint32_t *words = forwarding->key.items + used;
  size_t count = forwarding->key.items[1];
  if (forwarding->key.count - used != 1 + 2 * count || (*words > HIGHEST_BOUND && *words != NO_BOUND))
    return false;
  forwarding->max_failures = *words++;
  forwarding->shape_words = used + 1 + count;
  forwarding->links.count = forwarding->fails.count = 0;
  for (uint32_t slot = 0; slot < count; slot++) {
    Rational fail = words[count + slot] = map.apply(map.context, words[count + slot]);
    if (fail == NO_RATIONAL || words[slot] != kind_of_probability(fail))
      return false;
    PUSH(forwarding->links, slot);
    PUSH(forwarding->fails, fail);
  }
  return true;
}

bool unfold_key(Forwarding *forwarding, NumberMap map) {
  const Handles *key = &forwarding->key;
  size_t used = 2;
  if (key->count < used)
    return false;
  forwarding->uses_detour = key->items[0] % 2;
  forwarding->arrival_count = 0;
  if (!unfold_tiers(forwarding, &used, map, &forwarding->plain) ||
      (forwarding->uses_detour && !unfold_tiers(forwarding, &used, map, &forwarding->flagged)))
    return false;
  while (forwarding->arrival_count < key->items[0] / 2) {
    if (used == key->count)
      return false;
    Tiers *tiers = add_arrival(forwarding, key->items[used++]);
    if (!unfold_tiers(forwarding, &used, map, tiers))
      return false;
  }
  return unfold_fails(forwarding, used, map);
}

void forwarding_release(Forwarding *forwarding) {
  RELEASE(forwarding->plain.choices);
  RELEASE(forwarding->flagged.choices);
  FOR_EACH (arrival, forwarding->by_arrival)
    RELEASE(arrival->tiers.choices);
  RELEASE(forwarding->by_arrival);
  RELEASE(forwarding->links);
  RELEASE(forwarding->fails);
  RELEASE(forwarding->key);
  RELEASE(forwarding->slots);
}
