#include "common/model/hops.h"

Hops hops_new(const Topology *topology, WeightKind kind) {
  Rationals *rationals = rationals_new();
  return (Hops){topology, rationals, weights_new(rationals, kind),
                .diagram_of = allocate(topology->switches.count, sizeof(uint32_t)),
                .links = allocate(topology->links.count, sizeof(LinkIndex))};
}

void hops_release(Hops *hops) {
  weights_free(hops->weights);
  rationals_free(hops->rationals);
  interner_release(&hops->shapes);
  interner_release(&hops->diagrams);
  interner_release(&hops->forwardings);
  free(hops->diagram_of);
  free(hops->links);
  RELEASE(hops->scratch);
  *hops = (Hops){0};
}

size_t hops_bytes(const Hops *hops) {
  return hops->shapes.arena.total + hops->diagrams.arena.total + hops->forwardings.arena.total +
         rationals_bytes(hops->rationals) + hops->weights->known.count * 2 * sizeof(Real);
}

uint32_t add_shape(Hops *hops, const uint32_t *words, size_t count) {
  return intern(&hops->shapes, words, count * sizeof *words);
}

static size_t diagram_size(const Hops *hops, SwitchDiagram diagram) {
  return sizeof diagram +
         shape_at(hops, diagram.shape)->move_count * (diagram.has_doubles ? sizeof(double) : sizeof(Weight));
}

void *begin_diagram(Hops *hops, uint32_t shape, bool has_doubles) {
  SwitchDiagram header = {shape, has_doubles};
  SwitchDiagram *diagram =
      (SwitchDiagram *)RESERVE(hops->scratch, diagram_size(hops, header) / sizeof(uint64_t) + 1);
  *diagram = header;
  return diagram + 1;
}

uint32_t finish_diagram(Hops *hops) {
  const SwitchDiagram *diagram = (const SwitchDiagram *)hops->scratch.items;
  return intern(&hops->diagrams, diagram, diagram_size(hops, *diagram));
}
