#include "common/plan/question.h"

void plan_candidates_release(PlanCandidates *candidates) {
  FOR_EACH (candidate, *candidates)
    RELEASE(candidate->edits);
  RELEASE(*candidates);
}

// A link that no candidate has touched keeps what the question gave it, which may be --capacity.
static Handles capacities_after(const LoadQuestion *given, const Variant *variant) {
  Handles capacities = {0};
  for (LinkIndex link = 0; given->capacities.count && link < variant->origins.count; link++) {
    LinkIndex origin = variant->origins.items[link];
    Rational own = item_or_none(variant->cabling.capacities, link);
    PUSH(capacities, origin != NO_LINK && own == item_or_none(variant->base->capacities, origin)
                         ? capacity_of_link(given, origin)
                         : own);
  }
  return capacities;
}

bool build_choice(const PlanQuestion *question, IndexList choice, BuiltNetwork *built) {
  *built = (BuiltNetwork){.variant = variant_of(given_topology(question))};
  FOR_EACH (chosen, choice)
    APPEND(built->variant.edits, question->candidates.items[*chosen].edits);
  const Topology *topology = variant_apply(&built->variant);
  if (!topology)
    return false;
  Risks risks = risks_of(topology, &question->risks);
  if (question->load) {
    built->load = *question->load;
    built->load.topology = topology;
    built->load.outages = (Risks){0};
    built->load.capacities = capacities_after(question->load, &built->variant);
    set_load_risks(&built->load, risks);
  } else {
    built->risks = risks;
    built->availability = *question->availability;
    built->availability.topology = topology;
    built->availability.risks = &built->risks;
  }
  return true;
}

void built_network_release(BuiltNetwork *built) {
  risks_release(&built->risks);
  risks_release(&built->load.risks);
  risks_release(&built->load.outages);
  RELEASE(built->load.capacities);
  variant_release(&built->variant);
}

bool is_monotone(const PlanQuestion *question) {
  const AvailabilityQuestion *availability = question->availability;
  bool is_so = availability && !availability->topology->bgp && is_plain_connectivity(availability);
  for (size_t i = 0; is_so && i < availability->targets.count; i++)
    is_so = bound_of_target(availability, &availability->targets.items[i]) == NO_RATIONAL;
  FOR_EACH (candidate, question->candidates)
    FOR_EACH (edit, candidate->edits)
      is_so &= edit->kind == EDIT_NEW_CABLE || edit->kind == EDIT_CAPACITY || edit->kind == EDIT_LENGTH ||
               (edit->link >= NEW_LINK_THERE && edit->kind != EDIT_BUNDLE);
  return is_so;
}
