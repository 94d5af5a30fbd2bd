#include "common/routing/bgp/speakers.h"

static int first_turn_first(const void *a, const void *b, void *bgp) {
  SwitchIndex first = ((const Speaker *)a)->at, second = ((const Speaker *)b)->at;
  return ORDER(turn_of(bgp, first), turn_of(bgp, second));
}

// Whether each switch is a reflector that is nobody's client, or a client of all reflectors.
static bool has_flat_sessions(const Interior *interior, uint32_t reflector_count) {
  for (SwitchIndex at = 0; at < count_lists(&interior->reflectors); at++)
    if (index_list(&interior->reflectors, at).count !=
        (index_list(&interior->clients, at).count ? 0 : reflector_count))
      return false;
  return true;
}

static void seat_speakers(Speakers *speakers, const Interior *interior, const Topology *topology) {
  size_t switch_count = topology->switches.count;
  SpeakerIndex *places = speakers->of_switch = allocate(switch_count, sizeof *places);
  memset(places, 0xff, switch_count * sizeof *places);
  FOR_EACH (route, speakers->routes)
    places[route->at] = 0;
  for (SwitchIndex at = 0; at < switch_count; at++)
    if (index_list(&interior->clients, at).count)
      PUSH(speakers->all, {at, speakers->reflector_count++});
    else if (places[at] != NO_SPEAKER)
      PUSH(speakers->all, {at, NO_HANDLE});
  qsort_r(RESERVE(speakers->all, 1), speakers->all.count, sizeof(Speaker), first_turn_first,
          (void *)topology->bgp);
  for (SpeakerIndex index = 0; index < speakers->all.count; index++) {
    places[speakers->all.items[index].at] = index;
    if (!index_list(&interior->reflectors, speakers->all.items[index].at).count)
      PUSH(speakers->meshed, index);
  }
}

Speakers speakers_of(const Interior *interior, uint32_t class) {
  const Topology *topology = interior->forest.state->graph->topology;
  Speakers speakers = {.routes = routes_of_class(topology->bgp, class)};
  seat_speakers(&speakers, interior, topology);
  IndexLists owners = index_lists_new();
  FOR_EACH (route, speakers.routes) {
    PUSH(speakers.links, link_of_route(topology->cabling, route));
    PUSH(speakers.owners, speakers.of_switch[route->at]);
    if (LAST(speakers.links) != NO_LINK)
      PUSH(owners.members, LAST(speakers.owners));
    end_list(&owners);
    speakers.has_meds |= route->med_group != NO_HANDLE;
  }
  speakers.own_routes = transpose_lists(&owners, speakers.all.count);
  index_lists_release(&owners);
  speakers.is_simple =
      interior->is_mutual && !speakers.has_meds && has_flat_sessions(interior, speakers.reflector_count);
  speakers.surely_settles = speakers.is_simple || (interior->is_mutual && !speakers.reflector_count);
  return speakers;
}

void speakers_release(Speakers *speakers) {
  RELEASE(speakers->links);
  RELEASE(speakers->owners);
  RELEASE(speakers->all);
  free(speakers->of_switch);
  index_lists_release(&speakers->own_routes);
  RELEASE(speakers->meshed);
}

void list_neighbours(const Speakers *speakers, const Interior *interior, SwitchIndex at, Neighbours *list) {
  Neighbour *next = RESERVE(*list, speakers->all.count);
  IndexList reflectors = index_list(&interior->reflectors, at);
  FOR_EACH (reflector, reflectors)
    *next++ = (Neighbour){speakers->of_switch[*reflector], IS_REFLECTOR};
  FOR_EACH (peer, reflectors.count ? (IndexList){0} : view_list(speakers->meshed))
    if (*peer != speakers->of_switch[at])
      *next++ = (Neighbour){*peer, IS_PEER};
  IndexList clients = index_list(&interior->clients, at);
  for (SpeakerIndex index = 0; clients.count && index < speakers->all.count; index++)
    if (list_has(index_list(&interior->reflectors, speakers->all.items[index].at), at))
      *next++ = (Neighbour){index, IS_CLIENT};
  list->count = (size_t)(next - list->items);
}
