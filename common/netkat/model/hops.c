#include "common/netkat/model/hops.h"

#include <string.h>

Hops hops_new(const Rationals *numbers, WeightKind kind) {
  Rationals *rationals = kind == SYMBOLIC_WEIGHTS ? rationals_extend(numbers) : rationals_new();
  return (Hops){numbers, rationals, .weights = weights_new(rationals, kind)};
}

void hops_release(Hops *hops) {
  weights_free(hops->weights);
  rationals_free(hops->rationals);
  interner_release(&hops->shapes);
  interner_release(&hops->diagrams);
  interner_release(&hops->forwardings);
  RELEASE(hops->scratch);
  *hops = (Hops){0};
}

size_t hops_bytes(const Hops *hops) {
  return hops->shapes.arena.total + hops->diagrams.arena.total + hops->forwardings.arena.total +
         rationals_bytes(hops->rationals) + hops->weights->known.count * 2 * sizeof(Real) +
         hops->weights->fractions.count * sizeof(void *);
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

static size_t limbs_before_fractions(const Hops *hops, uint32_t shape) {
  return (diagram_size(hops, (SwitchDiagram){shape, false}) + sizeof(mp_limb_t) - 1) / sizeof(mp_limb_t);
}

uint32_t add_exact_diagram(Hops *hops, uint32_t shape, const uint32_t *positions, LimbSpan fractions) {
  size_t start = limbs_before_fractions(hops, shape);
  RESERVE(hops->scratch, start + fractions.count + 1)[start - 1] = 0; // the padding is hashed too
  memcpy(begin_diagram(hops, shape, false), positions, shape_at(hops, shape)->move_count * sizeof *positions);
  memcpy(hops->scratch.items + start, fractions.items, fractions.count * sizeof(mp_limb_t));
  uint32_t diagram =
      intern(&hops->diagrams, hops->scratch.items, (start + fractions.count) * sizeof(mp_limb_t));
  Weight *first = interned_note(&hops->diagrams, diagram);
  if (*first == NO_HANDLE)
    *first = lend_fractions(diagram_fractions(hops, diagram).items, fractions.count, hops->weights);
  return diagram;
}

uint32_t add_symbolic_diagram(Hops *hops, uint32_t shape, uint32_t forwarding, Weight first) {
  const struct {
    SwitchDiagram header;
    uint32_t forwarding;
  } words = {{shape, false}, forwarding};
  uint32_t diagram = intern(&hops->diagrams, &words, sizeof words);
  *interned_note(&hops->diagrams, diagram) = first;
  return diagram;
}

LimbSpan diagram_fractions(const Hops *hops, uint32_t diagram) {
  size_t start = limbs_before_fractions(hops, diagram_at(hops, diagram)->shape);
  return (LimbSpan){(const mp_limb_t *)interned_bytes(&hops->diagrams, diagram) + start,
                    interned_size(&hops->diagrams, diagram) / sizeof(mp_limb_t) - start};
}
