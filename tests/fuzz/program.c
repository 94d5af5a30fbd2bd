// .pnk source: whatever parses, with its expressions as tables, must print as text that parses to the same
// program.
#include "common/base/input.h"
#include "common/netkat/lang/parser.h"
#include "common/netkat/lang/printer.h"
#include "common/netkat/lang/tabulation.h"
#include "tests/fuzz/fuzz.h"

enum { LARGEST_PRINTED = 2000 };

static void require_round_trip(Programs *programs, Program program) {
  if (program_facts(programs, program).size > LARGEST_PRINTED)
    return;
  char *text;
  size_t size;
  Printer printer = {.programs = programs, .out = open_memstream(&text, &size)};
  print_program(&printer, program);
  fclose(printer.out);
  printer_release(&printer);
  Module module = {.programs = programs};
  Error error = {0};
  Program reread;
  require(parse_program(&module, "printed", text, &reread, &error), error.message);
  require(reread == program, "a printed program reads back as itself");
  module_release(&module);
  free(text);
}

static double count_ranged_packets(const Fields *fields) {
  double count = 1;
  for (Field field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    if (has_range(fields, field))
      count *= (double)(field_range(fields, field).highest - field_range(fields, field).lowest) + 1;
  return count;
}

static void try_definition(Programs *programs, Program program) {
  enum { MOST_COMBINATIONS = 1000 };
  ProgramFacts facts = program_facts(programs, program);
  if (facts.has_expression &&
      (facts.size > LARGEST_PRINTED || count_ranged_packets(programs->fields) > MOST_COMBINATIONS))
    return;
  Tabulator tabulator = {.programs = programs};
  Error error = {0};
  Program tables = tabulate(&tabulator, program, &error);
  if (judged(tables != NO_PROGRAM, &error))
    require_round_trip(programs, tables);
  tabulator_release(&tabulator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes text = copy_input(data, size);
  // With the count of includes at its limit, each is refused before it reaches the file system.
  Module module = {.programs = programs_new(), .includes = MOST_INCLUDES};
  Error error = {0};
  bool accepted =
      decode_text("input", &text, &error) && parse_module(&module, "", (char *)text.items, &error);
  if (judged(accepted, &error))
    FOR_EACH (definition, module.definitions)
      if (definition->body.kind == PHRASE_PROGRAM)
        try_definition(module.programs, definition->body.handle);
  Programs *programs = module.programs;
  module_release(&module);
  programs_free(programs);
  RELEASE(text);
  return 0;
}
