// Prints a model for people to edit: what switches share gets a name.
#include "common/base/numeral.h"
#include "common/lang/printer.h"
#include "master/routing/model.h"

#include <ctype.h>
#include <inttypes.h>

static void write_comment_text(const char *text, FILE *out) {
  for (; *text; text++)
    putc_unlocked(iscntrl((unsigned char)*text) ? ' ' : *text, out);
}

static void write_heading(const Topology *topology, const Scenario *scenario, FILE *out) {
  char *fail = format_fraction(rational_value(topology->rationals, scenario->fail));
  fprintf(out, "# Scheme %s, to sw=%" PRIu64 ". %s fail with probability %s, unless they have their own.\n",
          scenario->scheme->name, switch_number(scenario->destination),
          scenario->only_core_fails ? "Links out of core switches" : "Links", fail);
  free(fail);
  if (scenario->max_failures != NO_BOUND)
    fprintf(out, "# Once a packet has seen %" PRIu32 " down, the others are up.\n", scenario->max_failures);
  fputs("# At each hop, a switch draws its links' flags afresh and picks a live port. The first `case` after "
        "that\n"
        "# moves the packet to the next switch; what follows sets the port at which it arrives.\n#\n",
        out);
  for (SwitchIndex index = 0; index < topology->switches.count; index++) {
    fprintf(out, "# sw=%" PRIu64 " ", switch_number(index));
    write_comment_text(topology->switches.items[index].label, out);
    putc_unlocked('\n', out);
  }
}

static void define(Printer *printer, const char *name, Program program) {
  putc_unlocked('\n', printer->out);
  print_definition(printer, name, program);
}

// Numbers the names of each stem from 1.
static void define_next(Printer *printer, const char *stem, size_t *count, Program program) {
  if (!program_node(printer->programs, program)->count || printer_has_name_for(printer, program))
    return;
  char *name = format_string("%s%zu", stem, ++*count);
  define(printer, name, program);
  free(name);
}

static void define_port_choices(Printer *printer, const PortChoices *choices) {
  size_t counts[4] = {0};
  if (program_node(printer->programs, choices->count_failure)->count)
    define(printer, "count_failure", choices->count_failure);
  FOR_EACH (choice, choices->distinct) {
    define_next(printer, "failures", &counts[0], choice->failures);
    define_next(printer, "routing", &counts[1], choice->routing);
    define_next(printer, "link_is_up", &counts[2], choice->link_is_up);
    define_next(printer, "choose_port", &counts[3], choice->whole);
  }
}

void write_model(const Programs *programs, const Topology *topology, const Scenario *scenario,
                 const Model *model, FILE *out) {
  Printer printer = {.programs = programs, .out = out};
  write_heading(topology, scenario, out);
  define_port_choices(&printer, &model->choices);
  define(&printer, "hop", model->hop);
  define(&printer, "ingress", model->ingress);
  define(&printer, "main", model->main);
  define(&printer, "teleport", model->teleport);
  printer_release(&printer);
}
