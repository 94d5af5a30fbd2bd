#include "master/commands/help.h"

#include "common/routing/schemes.h"

#include <string.h>

static void write_network_terms(FlagSet flags, FILE *out) {
  fputs("TOPOLOGY is a DOT, GML, GraphML, JSON, CSV, TSV or .xlsx file, - for standard input, fattree:P, "
        "abfattree:P or "
        "chain:K.\n"
        "MODEL is any of",
        out);
  for (Flag flag = FLAG_SCHEME; flag <= FLAG_COST; flag++)
    if (flags & FLAG_BIT(flag))
      fprintf(out, " %s,", FLAGS[flag].name);
  fputs("\nand the flags that say how to read the file.\n"
        "The schemes are",
        out);
  for (const Scheme *scheme = SCHEMES; scheme->name; scheme++)
    fprintf(out, " %s,", scheme->name);
  fputs(" and " TABLE_SCHEME ".\n", out);
}

static void write_overview(FILE *out) {
  fputs("usage: pnk COMMAND [ARGUMENTS]\n\n"
        "Verifies networks whose links fail at random. It runs alone, after mpirun, and after srun.\n\n"
        "commands:\n",
        out);
  for (const Command *command = COMMANDS; command->name; command++)
    fprintf(out, "  %-12s  %s\n", command->name, command->summary);
  fputs("\nflags:\n"
        "  --help        show this help; after a command, show that command's\n"
        "  --version     show the version\n\n",
        out);
  write_network_terms(MODEL_FLAGS, out);
  fputs("Exit status: 0 done, 1 the property does not hold, 2 bad input, 3 the run failed.\n\n"
        "example:\n"
        "  pnk analyze fattree:8 --fail 1/1000\n",
        out);
}

void write_help(const Command *command, FILE *out) {
  if (!command) {
    write_overview(out);
    return;
  }
  fprintf(out, "usage: pnk %s %s\n", command->name, command->usages[0]);
  if (command->usages[1])
    fprintf(out, "   or: pnk %s %s\n", command->name, command->usages[1]);
  fprintf(out, "\n%s", command->details);
  if (strstr(command->usages[0], "[MODEL]"))
    write_network_terms(command->flags, out);
  fputs("\nflags:\n", out);
  for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
    if (!(command->flags & FLAG_BIT(flag)))
      continue;
    char *term = format_string("%s %s", FLAGS[flag].name, FLAGS[flag].value ? FLAGS[flag].value : "");
    fprintf(out, "  %-23s  %s\n", term, flag_help(command, flag));
    free(term);
  }
  fprintf(out, "\nexample:\n  pnk %s %s\n", command->name, command->example);
}
