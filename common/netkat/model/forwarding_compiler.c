// A switch's program has its slots plus one as ports. On arrival, `pt` is the port that leads back under F10,
// the number of the arrival plus one under a table, and 0 where neither applies.
#include "common/netkat/model/forwarding_compiler.h"

#include "common/netkat/compile/compiler.h"
#include "common/netkat/model/atoms.h"
#include "common/netkat/model/port_choice.h"

ForwardingCompiler forwarding_compiler_new(const Rationals *numbers, WeightKind kind, bool is_baseline) {
  kind = is_baseline ? EXACT_WEIGHTS : kind;
  return (ForwardingCompiler){kind, is_baseline, .hops = hops_new(numbers, kind)};
}

void forwarding_compiler_release(ForwardingCompiler *compiler) {
  hops_release(&compiler->hops);
  templates_release(&compiler->templates);
  circuit_weights_release(&compiler->calls);
}

static size_t bytes_held(const ForwardingCompiler *compiler) {
  return hops_bytes(&compiler->hops) + compiler->templates.bytes;
}

void forwarding_compiler_trim(ForwardingCompiler *compiler) {
  // Enough for every forwarding that a study of a backbone meets, and small beside the process itself.
  enum { ALWAYS_KEPT = 4 << 20 };
  size_t bytes = bytes_held(compiler);
  if (bytes > compiler->kept_bytes + compiler->largest_growth)
    compiler->largest_growth = bytes - compiler->kept_bytes;
  if (bytes > ALWAYS_KEPT + 2 * compiler->largest_growth) {
    const Rationals *numbers = compiler->hops.numbers;
    hops_release(&compiler->hops);
    compiler->hops = hops_new(numbers, compiler->kind);
    templates_forget_hops(&compiler->templates);
    if (compiler->templates.bytes > ALWAYS_KEPT + compiler->largest_growth)
      templates_release(&compiler->templates);
  }
  compiler->kept_bytes = bytes_held(compiler);
}

// The port choice of the switch at hand, compiled in tables of its own.
typedef struct {
  const Forwarding *forwarding;
  Programs *programs;
  Compiler *compiler;
  Handles symbols; // for each slot, what stands for its probability, and for the complement
  Handles shape_words, weights;
} Compilation;

static Program make_program(const ForwardingCompiler *compiler, Compilation *work) {
  const Forwarding *forwarding = work->forwarding;
  Rationals *rationals = work->programs->rationals;
  PortChooser chooser = port_chooser(work->programs, compiler->hops.numbers, forwarding->max_failures);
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

static bool compile_port_choice(const ForwardingCompiler *compiler, Compilation *work, Error *error) {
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
  flatten_diagram(compiler_diagrams(work->compiler), fdd, (uint32_t)work->forwarding->links.count,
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

static bool compile_exactly(ForwardingCompiler *compiler, const Forwarding *forwarding, uint32_t *diagram,
                            Error *error) {
  Hops *hops = &compiler->hops;
  Compilation work = {.forwarding = forwarding};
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
static uint32_t compile_template(ForwardingCompiler *compiler, const Forwarding *forwarding, Error *error) {
  Compilation work = {.forwarding = forwarding};
  uint32_t template = NO_HANDLE;
  if (compile_port_choice(compiler, &work, error)) {
    Circuit circuit = circuit_of(compiler_diagrams(work.compiler)->weights, &work.symbols, &work.weights);
    if (compiler->kind == SYMBOLIC_WEIGHTS)
      FOR_EACH (constant, circuit.fractions)
        *constant =
            rational_intern(compiler->hops.rationals, rational_value(work.programs->rationals, *constant));
    template = add_template(&compiler->templates, forwarding, work.shape_words, circuit);
    work.shape_words = (Handles){0};
  }
  compilation_release(&work);
  return template;
}

static bool compile_by_template(ForwardingCompiler *compiler, const Forwarding *forwarding, uint32_t number,
                                Error *error) {
  uint32_t template = find_template(&compiler->templates, forwarding);
  if (template == NO_HANDLE)
    template = compile_template(compiler, forwarding, error);
  if (template != NO_HANDLE && compiler->kind == SYMBOLIC_WEIGHTS)
    call_circuit(&compiler->templates, &compiler->hops, template, number, &compiler->calls);
  else if (template != NO_HANDLE)
    evaluate_soon(&compiler->templates, &compiler->hops, template, number);
  return template != NO_HANDLE;
}

uint32_t compile_forwarding(ForwardingCompiler *compiler, const Forwarding *forwarding, Error *error) {
  Interner *forwardings = &compiler->hops.forwardings;
  uint32_t known = interner_count(forwardings);
  uint32_t number = intern(forwardings, forwarding->key.items, forwarding->key.count * sizeof(uint32_t));
  if ((number < known && !compiler->is_baseline) ||
      (compiler->kind == EXACT_WEIGHTS
           ? compile_exactly(compiler, forwarding, interned_note(forwardings, number), error)
           : compile_by_template(compiler, forwarding, number, error)))
    return number;
  finish_forwardings(compiler);
  interner_release(forwardings); // the last one has no diagram
  return NO_HANDLE;
}
