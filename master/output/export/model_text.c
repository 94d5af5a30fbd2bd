// Prints a model for people to edit: what switches share gets a name.
#include "master/output/export/model_text.h"
#include "common/base/numeral.h"
#include "common/netkat/lang/printer.h"
#include "common/netkat/model/atoms.h"

#include <ctype.h>
#include <inttypes.h>

static void write_comment_text(const char *text, FILE *out) {
  for (; *text; text++)
    putc_unlocked(iscntrl((unsigned char)*text) ? ' ' : *text, out);
}

static void write_heading(const Topology *topology, const ModelParameters *parameters, FILE *out) {
  char *fail = format_fraction(rational_value(topology->rationals, parameters->fail));
  fprintf(out, "# Scheme %s, to", parameters->scheme->name);
  FOR_EACH (at, parameters->traffic.to)
    fprintf(out, "%s sw=%" PRIu64, at == parameters->traffic.to.items ? "" : " or", switch_number(*at));
  fprintf(out, ". %s fail with probability %s, unless they have their own.\n",
          parameters->only_core_fails ? "Links out of core switches" : "Links", fail);
  if (parameters->traffic.to.count > 1)
    fputs("# Wherever a packet is delivered, it ends with the number of the first of those.\n", out);
  free(fail);
  if (parameters->max_failures != NO_BOUND)
    fprintf(out, "# Once a packet has seen %" PRIu32 " down, the others are up.\n", parameters->max_failures);
  fputs(
      "# At each hop, a switch draws its links' flags afresh and picks a live port. That port then decides\n"
      "# the next switch, and last the port at which the packet arrives there.\n#\n",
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

// Names the tables of next switches and of arrival ports that several switches have.
static void define_shared_tables(Printer *printer, Program hop) {
  static const char *const stems[] = {"next_switch", "arrival_port"};
  size_t counts[LENGTH(stems)] = {0};
  const ProgramNode *switches = program_node(printer->programs, hop);
  bool *is_used = allocate_zeroed(hop, sizeof *is_used);
  for (size_t arm = 0; arm < arm_count(switches); arm++) {
    const ProgramNode *body = program_node(printer->programs, arm_body(switches, arm));
    for (size_t table = 0; table + 1 < body->count; table++) {
      Program program = body->parts[table + 1];
      if (is_used[program])
        define_next(printer, stems[table], &counts[table], program);
      is_used[program] = true;
    }
  }
  free(is_used);
}

void write_model(const Programs *programs, const Topology *topology, const ModelParameters *parameters,
                 const Model *model, FILE *out) {
  Printer printer = {.programs = programs, .out = out};
  write_heading(topology, parameters, out);
  define(&printer, "ingress", model->ingress);
  define_port_choices(&printer, &model->choices);
  define_shared_tables(&printer, model->hop);
  define(&printer, "hop", model->hop);
  define(&printer, "main", model->main);
  define(&printer, "teleport", model->teleport);
  printer_release(&printer);
}
