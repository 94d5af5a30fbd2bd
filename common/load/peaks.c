#include "common/load/peaks.h"

size_t count_loads(const Topology *topology) {
  size_t count = topology->links.count + 1;
  for (LinkIndex member = 0; topology->cabling && member < topology->cabling->links.count; member++)
    count += is_attachment(topology->cabling, member);
  return count;
}

PeakLayout peak_layout_of(const Topology *topology) {
  PeakLayout layout = {.count = count_loads(topology)};
  for (LinkIndex link = 0; topology->cabling && link < topology->links.count; link++)
    if (is_bundle(topology, link))
      PUSH(layout.bundles, link);
  uint32_t attachment = (uint32_t)topology->links.count;
  for (LinkIndex member = 0; topology->cabling && member < topology->cabling->links.count; member++) {
    uint32_t size = count_peaks_of_member(topology, member);
    PUSH(layout.loads,
         is_attachment(topology->cabling, member) ? attachment++ : *links_of_member(topology, &member).items);
    PUSH(layout.firsts, size > 1 ? (uint32_t)layout.count : LAST(layout.loads));
    layout.count += size > 1 ? size : 0;
  }
  layout.transit_lost = layout.count++;
  return layout;
}

void peak_layout_release(PeakLayout *layout) {
  RELEASE(layout->bundles);
  RELEASE(layout->loads);
  RELEASE(layout->firsts);
}
