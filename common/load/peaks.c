#include "common/load/peaks.h"

PeakLayout peak_layout_of(const Topology *topology) {
  PeakLayout layout = {.count = topology->links.count + 1};
  for (LinkIndex link = 0; topology->cabling && link < topology->links.count; link++)
    if (is_bundle(topology, link))
      PUSH(layout.bundles, link);
  FOR_EACH (link, topology->member_links) {
    size_t size = members_of(topology, link).count;
    PUSH(layout.firsts, size > 1 ? (uint32_t)layout.count : *link);
    layout.count += size > 1 ? size : 0;
  }
  layout.transit_lost = layout.count++;
  return layout;
}

void peak_layout_release(PeakLayout *layout) {
  RELEASE(layout->bundles);
  RELEASE(layout->firsts);
}
