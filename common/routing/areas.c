#include "common/routing/areas.h"

#include "common/routing/area_graphs.h"

static void undo_in_area(Area *area) {
  link_state_restore(area->state);
  forget_undone_repairs(&area->forest);
}

static void follow_next_event(Areas *areas) {
  const LinkState *state = areas->state;
  size_t index = areas->followed.count, first_touched = areas->touched.count;
  const LinkEvent *event = &state->events.items[index];
  size_t end = index + 1 < state->events.count ? event[1].first_worsened : state->worsened.count;
  PUSH(areas->followed, {{index + 1, event->serial}, first_touched});
  for (size_t i = event->first_worsened; i < end; i++) {
    IndexList places = index_list(&areas->places, state->worsened.items[i]);
    for (const uint32_t *place = places.items; place < places.items + places.count; place += 2) {
      if (!areas->items[place[0]].failing.count)
        PUSH(areas->touched, place[0]);
      PUSH(areas->items[place[0]].failing, place[1]);
    }
  }
  for (size_t i = first_touched; i < areas->touched.count; i++) {
    Area *area = &areas->items[areas->touched.items[i]];
    link_state_fail_links(area->state, view_list(area->failing));
    area->failing.count = 0;
  }
}

Areas *areas_of(LinkState *state) {
  Areas *areas = state->areas = state->areas ? state->areas : areas_new(state);
  while (areas->followed.count && !has_lasted(state, LAST(areas->followed).moment))
    for (size_t first = POP(areas->followed).first_touched; areas->touched.count > first;)
      undo_in_area(&areas->items[POP(areas->touched)]);
  while (areas->followed.count < state->events.count)
    follow_next_event(areas);
  return areas;
}

LinkIndex find_backbone_link(const Areas *areas, SwitchIndex at) {
  Memberships all = memberships_of(areas, at);
  const Area *backbone = &areas->items[BACKBONE];
  if (all.count && all.items->area == BACKBONE)
    FOR_EACH_LINK (link, &backbone->topology, all.items->vertex)
      if (!is_link_down(backbone->state, link))
        return backbone->links.items[link];
  return NO_LINK;
}

LinkIndex find_backbone_cable(const Areas *areas, SwitchIndex at) {
  const Igp *igp = areas->igp;
  for (size_t i = first_interface_at(igp, at, 0);
       i < igp->interfaces.count && igp->interfaces.items[i].at == at; i++)
    if (igp->interfaces.items[i].area == BACKBONE && areas->cables[i] != NO_LINK &&
        !is_member_down(areas->state, areas->cables[i]))
      return areas->cables[i];
  return NO_LINK;
}

void pin_link(const Areas *areas, LinkIndex link) {
  if (!areas->support)
    return;
  IndexList risks = index_list(&areas->state->risks->of_link, link);
  FOR_EACH (risk, risks)
    PUSH(*areas->support, *risk);
}

void pin_cable(const Areas *areas, LinkIndex member) {
  if (areas->support && areas->state->member_causes)
    APPEND(*areas->support, index_list(&areas->state->risks->of_member, member));
  else
    pin_link(areas, member);
}

void pin_paths(Areas *areas, Area *area, const Tree *tree, Vertex from) {
  PinnedVertex *pinned = &area->pinned[from];
  if (pinned->trace == areas->trace && pinned->tree == tree)
    return;
  *pinned = (PinnedVertex){tree, areas->trace};
  LinkSet hops = next_hops(&tree->routes, from);
  for (LinkIndex link; take_link(&hops, &link);) {
    pin_link(areas, area->links.items[link]);
    pin_paths(areas, area, tree, area->topology.links.items[link].to);
  }
}
