#include "common/network/igp.h"

#include "common/network/lans.h"

size_t first_interface_at(const Igp *igp, SwitchIndex at, uint32_t port) {
  size_t first = 0;
  Interface wanted = {.at = at, .port = port};
  BISECT(first, igp->interfaces.count, order_interfaces(&igp->interfaces.items[probe], &wanted) < 0);
  return first;
}

static int order_words(const uint32_t *a, const uint32_t *b, size_t count) {
  size_t i = 0;
  while (i + 1 < count && a[i] == b[i])
    i++;
  return ORDER(a[i], b[i]);
}

int order_area_members(const void *a, const void *b) { return order_words(a, b, 2); }
int order_interfaces(const void *a, const void *b) { return order_words(a, b, 3); }
int order_announcements(const void *a, const void *b) { return order_words(a, b, 5); }

static bool is_member(const Igp *igp, SwitchIndex at, uint32_t area) {
  return igp->members.count && bsearch(&(AreaMember){.at = at, .area = area}, igp->members.items,
                                       igp->members.count, sizeof(AreaMember), order_area_members);
}

static bool has_sound_areas(const Igp *igp, const Topology *cabling) {
  bool is_sound = igp->protocol <= IGP_ISIS && igp->area_count && igp->area_count <= MOST_NODES;
  bool has_backbone = false;
  FOR_EACH (member, igp->members) {
    is_sound &= member->at < count_true_switches(cabling) && member->area < igp->area_count &&
                (member == igp->members.items || order_area_members(member - 1, member) < 0);
    has_backbone |= member->area == BACKBONE;
  }
  FOR_EACH (port, igp->interfaces)
    is_sound = is_sound && is_member(igp, port->at, port->area) &&
               (port->metric == NO_RATIONAL || port->metric < rationals_count(cabling->rationals)) &&
               (port == igp->interfaces.items || order_interfaces(port - 1, port) < 0);
  return is_sound && has_backbone == igp->has_backbone;
}

static bool is_sound_match(const Igp *igp, const Topology *cabling, uint32_t index) {
  const Match *match = &igp->matches.items[index];
  if ((size_t)match->first + match->count > igp->announcements.count ||
      (match->shorter != NO_HANDLE && match->shorter >= index))
    return false;
  Announcements all = announcements_of(igp, index);
  FOR_EACH (one, all) {
    bool fits = is_external(one)
                    ? one->kind <= ANNOUNCES_EXTERNAL_2 && one->area < index &&
                          igp->matches.items[one->area].is_asbr && !match->is_asbr &&
                          (one->router == NO_SWITCH || one->router < count_true_switches(cabling))
                    : is_member(igp, one->router, one->area);
    if (!fits || (one > all.items && order_announcements(one - 1, one) > 0))
      return false;
  }
  return true;
}

static bool is_match_or_none(const Igp *igp, uint32_t match) {
  return match == NO_HANDLE || match < igp->matches.count;
}

bool is_sound_igp(const Igp *igp, const Topology *cabling) {
  bool is_sound = has_sound_areas(igp, cabling) && is_match_or_none(igp, igp->default_match) &&
                  igp->targets.count == count_lists(&cabling->anycasts);
  for (uint32_t match = 0; is_sound && match < igp->matches.count; match++)
    is_sound = is_sound_match(igp, cabling, match);
  FOR_EACH (match, igp->loopbacks)
    is_sound &= is_match_or_none(igp, *match);
  FOR_EACH (target, igp->targets)
    is_sound &= is_match_or_none(igp, target->match) && target->prefix.length <= ADDRESS_BITS;
  return is_sound;
}

void igp_free(Igp *igp) {
  if (!igp)
    return;
  RELEASE(igp->members);
  RELEASE(igp->interfaces);
  RELEASE(igp->announcements);
  RELEASE(igp->matches);
  RELEASE(igp->loopbacks);
  RELEASE(igp->targets);
  free(igp);
}

Handles areas_for_new_cable(const Igp *igp, SwitchIndex a, SwitchIndex b) {
  Handles areas = {0};
  size_t first = 0;
  BISECT(first, igp->members.count, igp->members.items[probe].at < a);
  for (size_t i = first; i < igp->members.count && igp->members.items[i].at == a; i++)
    if ((!areas.count || igp->protocol == IGP_ISIS) && is_member(igp, b, igp->members.items[i].area))
      PUSH(areas, igp->members.items[i].area);
  return areas;
}
