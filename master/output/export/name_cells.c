#include "master/output/export/name_cells.h"

#include "master/input/network/network.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/sheet.h"
#include "master/output/report/text.h"

#include <string.h>

// A row that starts with a bare `#` would be a comment.
void write_name_cell(const char *name, FILE *out) {
  write_csv_cell(name, (CellMarks){.guard = needs_formula_guard(name), .quotes = *name == '#'}, out);
}

// A sheet tidies the spaces and accents of its cells.
static bool reads_back(NetworkInput *network, const char *name, SwitchIndex at) {
  char *tidy = copy_string(name);
  tidy_name(&tidy);
  Error error = {0};
  bool is_same = *tidy && (strcmp(tidy, name) == 0 || find_switch(network, tidy, &error) == at);
  error_clear(&error);
  free(tidy);
  return is_same;
}

const char **switch_cells(NetworkInput *network, Arena *arena, Error *error) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  bool is_valid = true;
  for (SwitchIndex at = 0; at < network->topology->switches.count && is_valid; at++) {
    const char *name = name_to_write(network, at);
    is_valid =
        reads_back(network, name, at) ||
        bad_input(error, "the name '%s' would not read back from a table; give that switch a label", name);
    write_name_cell(name, out);
    putc_unlocked('\0', out);
  }
  close_memory_stream(out);
  const char *next = arena_copy_text(arena, text, size);
  free(text);
  if (!is_valid)
    return NULL;
  const char **cells = arena_allocate(arena, network->topology->switches.count * sizeof *cells);
  for (size_t i = 0; i < network->topology->switches.count; i++, next += strlen(next) + 1)
    cells[i] = next;
  return cells;
}
