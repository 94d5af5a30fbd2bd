#include "common/netkat/model/templates.h"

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
  RELEASE(templates->inputs);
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
static const Rational *fails_of(const Hops *hops, const Template *template, uint32_t forwarding) {
  return (const Rational *)interned_bytes(&hops->forwardings, forwarding) +
         interned_size(&hops->forwardings, forwarding) / sizeof(Rational) - template->circuit.input_count / 2;
}

static void convert_probability(const Hops *hops, Rational fail, Real inputs[2]) {
  mpq_srcptr fraction = rational_value(hops->numbers, fail);
  inputs[0] = real_from_fraction(fraction);
  inputs[1] = real_complement(fraction, inputs[0]);
}

static LaneInputs lane_inputs(Templates *templates, const Hops *hops, Rational fail) {
  while (templates->inputs.count <= fail)
    PUSH(templates->inputs, {0});
  LaneInputs *known = &templates->inputs.items[fail];
  if (known->down == 0 && known->up == 0) {
    Real inputs[2];
    convert_probability(hops, fail, inputs);
    *known = (LaneInputs){(double)real_at_scale(inputs[0], 0), (double)real_at_scale(inputs[1], 0)};
  }
  return *known;
}

static void evaluate_alone(Templates *templates, Hops *hops, const Template *template, uint32_t forwarding) {
  Real *registers = RESERVE(templates->registers, template->circuit.register_count);
  const Rational *fails = fails_of(hops, template, forwarding);
  for (size_t slot = 0; slot < template->circuit.input_count / 2; slot++)
    convert_probability(hops, fails[slot], registers + 2 * slot);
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
  for (size_t lane = 0; lane < LANES; lane++) {
    size_t place = lane < template->waiting_count ? lane : template->waiting_count - 1;
    const Rational *fails = fails_of(hops, template, template->waiting[place]);
    for (size_t slot = 0; slot < circuit->input_count / 2; slot++) {
      LaneInputs inputs = lane_inputs(templates, hops, fails[slot]);
      lanes[2 * slot][lane] = inputs.down;
      lanes[2 * slot + 1][lane] = inputs.up;
    }
  }
  circuit_run_lanes(circuit, lanes);
  for (size_t lane = 0; lane < template->waiting_count; lane++)
    if (circuit_read_lane(circuit, lanes, lane, begin_diagram(hops, template->shape, true)))
      *interned_note(&hops->forwardings, template->waiting[lane]) = finish_diagram(hops);
    else
      evaluate_alone(templates, hops, template, template->waiting[lane]);
  template->waiting_count = 0;
}

static Template *template_in_hops(Templates *templates, Hops *hops, uint32_t template) {
  Template *chosen = &templates->templates.items[template];
  if (chosen->shape == NO_HANDLE)
    chosen->shape = add_shape(hops, chosen->shape_words.items, chosen->shape_words.count);
  return chosen;
}

void call_circuit(Templates *templates, Hops *hops, uint32_t template, uint32_t forwarding,
                  CircuitWeights *weights) {
  const Template *chosen = template_in_hops(templates, hops, template);
  if (weights->output_count + chosen->circuit.outputs.count >= NO_HANDLE - FIRST_APPENDED_WEIGHT)
    memory_exhausted();
  *interned_note(&hops->forwardings, forwarding) =
      add_symbolic_diagram(hops, chosen->shape, forwarding, FIRST_APPENDED_WEIGHT + weights->output_count);
  PUSH(weights->calls, template);
  APPEND_ITEMS(weights->probabilities, fails_of(hops, chosen, forwarding), chosen->circuit.input_count / 2);
  weights->output_count += (uint32_t)chosen->circuit.outputs.count;
}

void evaluate_soon(Templates *templates, Hops *hops, uint32_t template, uint32_t forwarding) {
  Template *chosen = template_in_hops(templates, hops, template);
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
