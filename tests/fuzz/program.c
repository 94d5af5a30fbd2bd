// .pnk source: whatever parses must print as text that parses to the same program.
#include "common/base/input.h"
#include "common/netkat/lang/parser.h"
#include "common/netkat/lang/printer.h"
#include "tests/fuzz/fuzz.h"

enum { LARGEST_PRINTED = 2000 };

static void require_round_trip(Programs *programs, Program program) {
  ProgramFacts facts = program_facts(programs, program);
  if (facts.has_parameter || facts.size > LARGEST_PRINTED)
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes text = copy_input(data, size);
  // With the count of includes at its limit, each is refused before it reaches the file system.
  Module module = {.programs = programs_new(), .includes = MOST_INCLUDES};
  Error error = {0};
  bool accepted =
      decode_text("input", &text, &error) && parse_module(&module, "", (char *)text.items, &error);
  if (judged(accepted, &error))
    FOR_EACH (definition, module.definitions)
      require_round_trip(module.programs, definition->body);
  Programs *programs = module.programs;
  module_release(&module);
  programs_free(programs);
  RELEASE(text);
  return 0;
}
