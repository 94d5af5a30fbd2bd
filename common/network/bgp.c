#include "common/network/bgp.h"

// A switch's exits have its highest ports.
LinkIndex link_of_route(const Topology *cabling, const ExitRoute *route) {
  const uint32_t *first = cabling->first_link.items + route->at;
  for (LinkIndex link = first[1]; link-- > first[0] && exit_of_link(cabling, link) != NO_EXIT;)
    if (exit_of_link(cabling, link) == route->exit)
      return link;
  return NO_LINK;
}

IndexLists links_of_exits(const Topology *cabling) {
  IndexLists exits = index_lists_new();
  for (LinkIndex link = 0; cabling->bgp && link < cabling->links.count; link++) {
    if (exit_of_link(cabling, link) != NO_EXIT)
      PUSH(exits.members, exit_of_link(cabling, link));
    end_list(&exits);
  }
  IndexLists links = transpose_lists(&exits, count_exits(cabling));
  index_lists_release(&exits);
  return links;
}

int order_reflections(const void *a, const void *b) {
  const Reflection *first = a, *second = b;
  return first->client != second->client ? ORDER(first->client, second->client)
                                         : ORDER(first->reflector, second->reflector);
}

bool is_sound_bgp(const Bgp *bgp, const Topology *cabling) {
  SwitchIndex switch_count = count_true_switches(cabling);
  const Handles *first = &bgp->first_route;
  bool is_sound = bgp->exit_count <= cabling->lan_count && first->count && !*first->items &&
                  LAST(*first) == bgp->routes.count &&
                  rises_below(view_list(*first), bgp->routes.count + 1) &&
                  bgp->classes.count <= count_lists(&cabling->anycasts) &&
                  cabling->first_link.items[node_of_exit(cabling, 0)] == cabling->links.count;
  FOR_EACH (route, bgp->routes)
    is_sound &= route->exit < bgp->exit_count && route->at < switch_count;
  FOR_EACH (one, bgp->reflections)
    is_sound &= one->reflector < switch_count && one->client < switch_count &&
                one->client != one->reflector &&
                (one == bgp->reflections.items || order_reflections(one - 1, one) < 0);
  FOR_EACH (class, bgp->classes)
    is_sound &= *class == NO_HANDLE || *class < first->count - 1;
  return is_sound;
}

void bgp_free(Bgp *bgp) {
  if (!bgp)
    return;
  RELEASE(bgp->turns);
  RELEASE(bgp->reflections);
  RELEASE(bgp->routes);
  RELEASE(bgp->first_route);
  RELEASE(bgp->classes);
  RELEASE(bgp->names);
  free(bgp);
}
