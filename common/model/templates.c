#include "common/model/templates.h"

void templates_release(Templates *templates) {
  FOR_EACH (template, templates->templates) {
    RELEASE(template->shape_words);
    circuit_release(&template->circuit);
  }
  RELEASE(templates->templates);
  interner_release(&templates->keys);
  RELEASE(templates->unfinished);
  RELEASE(templates->registers);
  RELEASE(templates->lanes);
  templates->bytes = 0;
}

uint32_t find_template(const Templates *templates, const Forwarding *forwarding) {
  return interner_find(&templates->keys, forwarding->key.items, forwarding->shape_words * sizeof(uint32_t));
}

uint32_t add_template(Templates *templates, const Forwarding *forwarding, Handles shape_words,
                      Circuit circuit) {
  PUSH(templates->templates, {shape_words, NO_HANDLE, circuit, .suits_lanes = circuit_suits_lanes(&circuit)});
  templates->bytes +=
      sizeof(Template) + circuit.code.capacity * sizeof(Instruction) +
      (shape_words.capacity + circuit.outputs.capacity + forwarding->shape_words) * sizeof(uint32_t);
  return intern(&templates->keys, forwarding->key.items, forwarding->shape_words * sizeof(uint32_t));
}

void templates_forget_hops(Templates *templates) {
  FOR_EACH (template, templates->templates)
    template->shape = NO_HANDLE;
}

// A forwarding's key ends with the probability of each slot.
static void load_inputs(const Hops *hops, const Template *template, uint32_t forwarding, Real *inputs) {
  size_t count = template->circuit.input_count / 2;
  const Rational *fails = (const Rational *)interned_bytes(&hops->forwardings, forwarding) +
                          interned_size(&hops->forwardings, forwarding) / sizeof(Rational) - count;
  for (size_t slot = 0; slot < count; slot++) {
    mpq_srcptr fail = rational_value(hops->topology->rationals, fails[slot]);
    inputs[2 * slot] = real_from_fraction(fail);
    inputs[2 * slot + 1] = real_complement(fail, inputs[2 * slot]);
  }
}

static void evaluate_alone(Templates *templates, Hops *hops, const Template *template, uint32_t forwarding) {
  Real *registers = RESERVE(templates->registers, template->circuit.register_count);
  load_inputs(hops, template, forwarding, registers);
  circuit_run(&template->circuit, registers);
  Weight *weights = begin_diagram(hops, template->shape, false);
  FOR_EACH (output, template->circuit.outputs)
    *weights++ = weight_of_real(hops->weights, registers[*output]);
  *interned_note(&hops->forwardings, forwarding) = finish_diagram(hops);
}

// Lanes that are left over repeat the last forwarding.
static void evaluate_waiting(Templates *templates, Hops *hops, Template *template) {
  const Circuit *circuit = &template->circuit;
  // One more, to start on a cache line.
  char *room = (char *)RESERVE(templates->lanes, circuit->register_count + 1);
  Lanes *lanes = (Lanes *)(room + -(uintptr_t)room % sizeof(Lanes));
  Real *inputs = RESERVE(templates->registers, circuit->input_count);
  for (size_t lane = 0; lane < LANES; lane++) {
    if (lane < template->waiting_count)
      load_inputs(hops, template, template->waiting[lane], inputs);
    for (size_t input = 0; input < circuit->input_count; input++)
      lanes[input][lane] = (double)real_at_scale(inputs[input], 0);
  }
  circuit_run_lanes(circuit, lanes);
  for (size_t lane = 0; lane < template->waiting_count; lane++)
    if (circuit_read_lane(circuit, lanes, lane, begin_diagram(hops, template->shape, true)))
      *interned_note(&hops->forwardings, template->waiting[lane]) = finish_diagram(hops);
    else
      evaluate_alone(templates, hops, template, template->waiting[lane]);
  template->waiting_count = 0;
}

void evaluate_soon(Templates *templates, Hops *hops, uint32_t template, uint32_t forwarding) {
  Template *chosen = &templates->templates.items[template];
  if (chosen->shape == NO_HANDLE)
    chosen->shape = add_shape(hops, chosen->shape_words.items, chosen->shape_words.count);
  if (!chosen->suits_lanes) {
    evaluate_alone(templates, hops, chosen, forwarding);
    return;
  }
  if (!chosen->waiting_count)
    PUSH(templates->unfinished, template);
  chosen->waiting[chosen->waiting_count++] = forwarding;
  if (chosen->waiting_count == LANES)
    evaluate_waiting(templates, hops, chosen);
}

void finish_evaluations(Templates *templates, Hops *hops) {
  while (templates->unfinished.count) {
    Template *template = &templates->templates.items[POP(templates->unfinished)];
    if (template->waiting_count)
      evaluate_waiting(templates, hops, template);
  }
}
