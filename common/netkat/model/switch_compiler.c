// A switch's program has its slots plus one as ports. On arrival, `pt` is the port that leads back under F10,
// the number of the arrival plus one under a table, and 0 where neither applies.
#include "common/netkat/model/switch_compiler.h"

#include "common/netkat/compile/compiler.h"
#include "common/netkat/model/atoms.h"
#include "common/netkat/model/port_choice.h"

#include <string.h>

static void start_hops(SwitchCompiler *compiler) {
  compiler->hops = hops_new(compiler->graph->topology, compiler->kind);
}

SwitchCompiler *switch_compiler_new(const RoutingGraph *graph, WeightKind kind, bool is_baseline) {
  SwitchCompiler *compiler = allocate(1, sizeof *compiler);
  *compiler = (SwitchCompiler){graph, is_baseline ? EXACT_WEIGHTS : kind, .is_baseline = is_baseline};
  start_hops(compiler);
  return compiler;
}

void switch_compiler_free(SwitchCompiler *compiler) {
  if (!compiler)
    return;
  routes_release(&compiler->routes);
  entry_ports_release(&compiler->entry_ports);
  hops_release(&compiler->hops);
  forwarding_release(&compiler->forwarding);
  templates_release(&compiler->templates);
  circuit_weights_release(&compiler->calls);
  free(compiler);
}

void switch_compiler_ask(SwitchCompiler *compiler, const ModelParameters *parameters) {
  compiler->parameters = *parameters;
  find_scheme_routes(&compiler->routes, compiler->graph, parameters->scheme, parameters->traffic.to);
  compiler->forwarding.is_entry = NULL;
  if (parameters->scheme->needs_levels && !compiler->entry_ports.links_back)
    compiler->entry_ports = entry_ports_new(compiler->graph->topology);
  if (parameters->scheme->needs_levels && !compiler->is_baseline) {
    find_entry_ports(&compiler->entry_ports, &compiler->routes, parameters->scheme);
    compiler->forwarding.is_entry = compiler->entry_ports.is_entry;
  }
}

static size_t bytes_held(const SwitchCompiler *compiler) {
  return hops_bytes(&compiler->hops) + compiler->templates.bytes;
}

void switch_compiler_trim(SwitchCompiler *compiler) {
  // Enough for every forwarding that a study of a backbone meets, and small beside the process itself.
  enum { ALWAYS_KEPT = 4 << 20 };
  size_t bytes = bytes_held(compiler);
  if (bytes > compiler->kept_bytes + compiler->largest_growth)
    compiler->largest_growth = bytes - compiler->kept_bytes;
  if (bytes > ALWAYS_KEPT + 2 * compiler->largest_growth) {
    hops_release(&compiler->hops);
    start_hops(compiler);
    templates_forget_hops(&compiler->templates);
    if (compiler->templates.bytes > ALWAYS_KEPT + compiler->largest_growth)
      templates_release(&compiler->templates);
  }
  compiler->kept_bytes = bytes_held(compiler);
}

void look_at_switch(SwitchCompiler *compiler, SwitchIndex at) {
  find_forwarding(&compiler->forwarding, &compiler->routes, &compiler->parameters, at,
                  compiler->is_baseline ? EVERY_LINK : LINKS_THAT_MATTER);
}

// The port choice of the switch at hand, compiled in tables of its own.
typedef struct {
  Programs *programs;
  Compiler *compiler;
  Handles symbols; // for each slot, what stands for its probability, and for the complement
  Handles shape_words, weights;
} Compilation;

static Program make_program(const SwitchCompiler *compiler, Compilation *work) {
  const Forwarding *forwarding = &compiler->forwarding;
  Rationals *rationals = work->programs->rationals;
  PortChooser chooser = port_chooser(work->programs, compiler->graph->topology, &compiler->parameters);
  LinkName *links = allocate(forwarding->links.count, sizeof *links);
  for (uint32_t slot = 0; slot < forwarding->links.count; slot++) {
    Rational fail = forwarding->fails.items[slot];
    // Any numbers will do as symbols, if they and their complements all differ.
    Rational symbol = rational_fraction(rationals, 1, slot + 3);
    PUSH(work->symbols, symbol);
    PUSH(work->symbols, rational_complement(rationals, symbol));
    links[slot] = (LinkName){
        slot + 1, link_flag(work->programs, slot + 1),
        compiler->kind == EXACT_WEIGHTS || fail <= RATIONAL_ONE ? in_programs(&chooser, fail) : symbol};
  }
  uint32_t *arrival_ports = allocate(forwarding->arrival_count, sizeof *arrival_ports);
  for (size_t i = 0; i < forwarding->arrival_count; i++)
    arrival_ports[i] = forwarding->by_arrival.items[i].arrival + 1;
  Program program = make_port_choice(&chooser, forwarding, links, arrival_ports).whole;
  free(links);
  free(arrival_ports);
  return program;
}

static bool compile_port_choice(const SwitchCompiler *compiler, Compilation *work, Error *error) {
  work->programs = programs_new();
  Program program = make_program(compiler, work);
  work->compiler = compiler_new(
      work->programs, (CompilerOptions){.precision = compiler->kind == ROUNDED_WEIGHTS ? APPROXIMATE : EXACT,
                                        .is_baseline = compiler->is_baseline,
                                        .is_symbolic = compiler->kind != EXACT_WEIGHTS});
  Fields *fields = work->programs->fields;
  FieldSet live = set_union(fields, set_of(fields, PORT_FIELD),
                            set_union(fields, set_of(fields, SEEN_FIELD), set_of(fields, DETOUR_FIELD)));
  Fdd fdd;
  if (!compile_job(work->compiler, (Job){program, live}, &fdd, error))
    return false;
  flatten_diagram(compiler_diagrams(work->compiler), fdd, (uint32_t)compiler->forwarding.links.count,
                  &work->shape_words, &work->weights);
  return true;
}

static void compilation_release(Compilation *work) {
  compiler_free(work->compiler);
  programs_free(work->programs);
  RELEASE(work->symbols);
  RELEASE(work->shape_words);
  RELEASE(work->weights);
}

static bool compile_exactly(SwitchCompiler *compiler, uint32_t *diagram, Error *error) {
  Hops *hops = &compiler->hops;
  Compilation work = {0};
  bool is_compiled = compile_port_choice(compiler, &work, error);
  if (is_compiled) {
    const Shape *shape = (const Shape *)work.shape_words.items;
    FractionTable table = {0};
    for (const uint32_t *start = leaf_starts(shape); start < leaf_starts(shape) + shape->leaf_count; start++)
      fraction_table_add_leaf(&table, work.programs->rationals, work.weights.items + *start,
                              start[1] - *start);
    *diagram = add_exact_diagram(hops, add_shape(hops, work.shape_words.items, work.shape_words.count),
                                 table.positions.items, (LimbSpan){table.limbs.items, table.limbs.count});
    fraction_table_release(&table);
  }
  compilation_release(&work);
  return is_compiled;
}

// NO_HANDLE on error.
static uint32_t compile_template(SwitchCompiler *compiler, Error *error) {
  Compilation work = {0};
  uint32_t template = NO_HANDLE;
  if (compile_port_choice(compiler, &work, error)) {
    Circuit circuit = circuit_of(compiler_diagrams(work.compiler)->weights, &work.symbols, &work.weights);
    if (compiler->kind == SYMBOLIC_WEIGHTS)
      FOR_EACH (constant, circuit.fractions)
        *constant =
            rational_intern(compiler->hops.rationals, rational_value(work.programs->rationals, *constant));
    template = add_template(&compiler->templates, &compiler->forwarding, work.shape_words, circuit);
    work.shape_words = (Handles){0};
  }
  compilation_release(&work);
  return template;
}

static bool compile_by_template(SwitchCompiler *compiler, uint32_t forwarding, Error *error) {
  uint32_t template = find_template(&compiler->templates, &compiler->forwarding);
  if (template == NO_HANDLE)
    template = compile_template(compiler, error);
  if (template != NO_HANDLE && compiler->kind == SYMBOLIC_WEIGHTS)
    call_circuit(&compiler->templates, &compiler->hops, template, forwarding, &compiler->calls);
  else if (template != NO_HANDLE)
    evaluate_soon(&compiler->templates, &compiler->hops, template, forwarding);
  return template != NO_HANDLE;
}

bool compile_switches(SwitchCompiler *compiler, const SwitchIndex *switches, size_t count, Error *error) {
  const Forwarding *forwarding = &compiler->forwarding;
  uint32_t *diagram_of = compiler->hops.diagram_of;
  bool is_compiled = true;
  for (size_t i = 0; i < count && is_compiled; i++) {
    look_at_switch(compiler, switches[i]);
    memcpy(slots_of(&compiler->hops, switches[i]), forwarding->links.items,
           forwarding->links.count * sizeof(LinkIndex));
    uint32_t known = interner_count(&compiler->hops.forwardings);
    // Until its diagram is evaluated, a switch has its forwarding's number.
    uint32_t number = diagram_of[switches[i]] =
        intern(&compiler->hops.forwardings, forwarding->key.items, forwarding->key.count * sizeof(uint32_t));
    if (number == known || compiler->is_baseline)
      is_compiled = compiler->kind == EXACT_WEIGHTS
                        ? compile_exactly(compiler, interned_note(&compiler->hops.forwardings, number), error)
                        : compile_by_template(compiler, number, error);
  }
  finish_evaluations(&compiler->templates, &compiler->hops);
  for (size_t i = 0; i < count && is_compiled; i++)
    diagram_of[switches[i]] = *interned_note(&compiler->hops.forwardings, diagram_of[switches[i]]);
  if (!is_compiled)
    interner_release(&compiler->hops.forwardings); // the last one has no diagram
  return is_compiled;
}

static uint32_t port_back(const Topology *topology, SwitchIndex at, LinkIndex back) {
  return back == NO_LINK ? 0 : back - topology->first_link.items[at] + 1;
}

static int compare_arrivals(const void *link, const void *arrival) {
  return ORDER(*(const LinkIndex *)link, ((const Arrival *)arrival)->link);
}

uint32_t arrival_by_link(const SwitchCompiler *compiler, LinkIndex link) {
  const RoutingGraph *graph = compiler->graph;
  const Link *ends = &graph->topology->links.items[link];
  if (compiler->parameters.scheme->needs_levels)
    return port_back(graph->topology, ends->to, compiler->entry_ports.links_back[link]);
  const Arrival *first = graph->arrivals + graph->first_arrival[ends->to];
  const Arrival *found =
      bsearch(&link, first, graph->first_arrival[ends->to + 1] - graph->first_arrival[ends->to],
              sizeof *first, compare_arrivals);
  return (uint32_t)(found - first) + 1;
}

uint32_t arrival_at_ingress(const SwitchCompiler *compiler, SwitchIndex at) {
  const Topology *topology = compiler->graph->topology;
  if (!compiler->parameters.scheme->needs_levels)
    return 0;
  return port_back(topology, at, topology_link_at(topology, at, ingress_port(topology, at, 0)));
}
