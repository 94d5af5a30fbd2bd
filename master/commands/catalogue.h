// The commands and their flags, as tables that both the parser and the help read.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  FLAG_SCHEME,
  FLAG_TO,
  FLAG_FAIL,
  FLAG_MAX_FAILURES,
  FLAG_FAILING,
  FLAG_COST,
  FLAG_HOPS,
  FLAG_BY_SWITCH,
  FLAG_DRAW,
  FLAG_PROGRAM,
  FLAG_PACKET,
  FLAG_IGNORING,
  FLAG_FORMAT,
  FLAG_JSON,
  FLAG_CSV,
  FLAG_EXACT,
  FLAG_OUTPUT,
  FLAG_RANKS,
  FLAG_CACHE,
  FLAG_MAX_MEMORY,
  FLAG_STATS,
  FLAG_JOB_LOG,
  FLAG_QUIET,
  FLAG_HELP,
  FLAG_COUNT
} Flag;

typedef uint32_t FlagSet;
#define FLAG_BIT(flag) (1U << (flag))
#define FLAGS_FROM_TO(first, last) ((FLAG_BIT(last) << 1) - FLAG_BIT(first))
#define MODEL_FLAGS FLAGS_FROM_TO(FLAG_SCHEME, FLAG_COST)

typedef struct {
  const char *name;
  const char *alias; // may be NULL
  const char *value; // NULL for a switch
  const char *help;
} FlagEntry;

extern const FlagEntry FLAGS[FLAG_COUNT];

struct Session;

enum { MOST_OPERANDS = 3 };

typedef struct {
  const char *name;
  bool (*run)(struct Session *session);
  size_t operand_count;
  FlagSet flags;
  const char *summary;
  const char *usages[2]; // the second may be NULL
  const char *details, *example;
} Command;

// Ends with one that has no name.
extern const Command COMMANDS[];
