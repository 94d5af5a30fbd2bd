#include "master/input/routers/wiring.h"

#include "master/input/routers/attachments.h"
#include "master/input/routers/point_to_point.h"

static void index_cables(Wiring *wiring) {
  const LsdbAdjacency *first = wiring->lsdb->adjacencies.items;
  size_t count = wiring->cable_of.count = wiring->lsdb->adjacencies.count;
  memset(RESERVE(wiring->cable_of, count), 0xff, count * sizeof(uint32_t));
  for (uint32_t cable = 0; cable < wiring->cables.count; cable++)
    for (size_t side = 0; side < 2; side++)
      FOR_EACH_ADJACENCY(end, &wiring->cables.items[cable].ends[side])
  wiring->cable_of.items[*end - first] = cable;
}

static void note_subnet(Wiring *wiring, const WiredEnd *end, Prefix subnet) {
  if (subnet.length)
    memo_store(&wiring->subnet_ports, (MemoKey){end->router, subnet.address, subnet.length}, end->port);
}

// Each router's ports follow the order of its LSAs.
static void number_ports(Wiring *wiring) {
  const Lsdb *lsdb = wiring->lsdb;
  uint32_t *last_ports = allocate_zeroed(lsdb->routers.count, sizeof *last_ports);
  for (size_t i = 0; i < lsdb->adjacencies.count; i++) {
    if (wiring->cable_of.items[i] == NO_HANDLE)
      continue;
    WiredCable *cable = &wiring->cables.items[wiring->cable_of.items[i]];
    int side = cable->ends[0].router != presence_of(wiring, &lsdb->adjacencies.items[i])->router;
    WiredEnd *end = &cable->ends[side];
    end->port = end->port ? end->port : ++last_ports[end->router];
    note_subnet(wiring, end, cable->subnet);
    // In the place of a subnet, OSPF may announce the neighbour's address.
    if (cable->lan == NO_HANDLE && lsdb->protocol == LSDB_OSPF && !cable->subnet.length)
      note_subnet(wiring, end, (Prefix){cable->ends[!side].adjacencies[0]->address, ADDRESS_BITS});
  }
  free(last_ports);
}

Wiring wiring_of(const Lsdb *lsdb) {
  Wiring wiring = {.lsdb = lsdb, .first_presences = allocate(lsdb->routers.count, sizeof(uint32_t))};
  memset(wiring.first_presences, 0xff, lsdb->routers.count * sizeof(uint32_t));
  for (uint32_t i = 0; i < lsdb->presences.count; i++) {
    const LsdbPresence *presence = &lsdb->presences.items[i];
    if (wiring.first_presences[presence->router] == NO_HANDLE)
      wiring.first_presences[presence->router] = i;
    else
      memo_store(&wiring.other_presences, (MemoKey){presence->router, presence->area, 0}, i);
  }
  Subnets subnets = subnets_of(&wiring);
  wire_links(&wiring, &subnets);
  wire_lans(&wiring, &subnets);
  subnets_release(&subnets);
  index_cables(&wiring);
  number_ports(&wiring);
  return wiring;
}

void wiring_release(Wiring *wiring) {
  RELEASE(wiring->cables);
  RELEASE(wiring->lans);
  RELEASE(wiring->cable_of);
  free(wiring->first_presences);
  memo_release(&wiring->other_presences);
  memo_release(&wiring->subnet_ports);
}
