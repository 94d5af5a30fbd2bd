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
  FLAG_TO_ANY,
  FLAG_FROM,
  FLAG_TABLE,
  FLAG_COST,
  FLAG_EDGES,
  FLAG_FAIL_FROM,
  FLAG_CUTS_PER_1000KM,
  FLAG_MTTR,
  FLAG_RENAME,
  FLAG_WHERE,
  FLAG_IGNORE,
  FLAG_STRICT,
  FLAG_ENDS,
  FLAG_COLUMNS,
  FLAG_HOSTS,
  FLAG_WITHOUT,
  FLAG_DOWN,
  FLAG_DRAIN,
  FLAG_SET,
  FLAG_WITH,
  FLAG_SWITCH_FAIL,
  FLAG_GROUPS,
  FLAG_EXITS,
  FLAG_REFLECTORS,
  FLAG_SESSIONS,
  FLAG_TUNNELS,
  FLAG_DEMANDS,
  FLAG_VOLUME,
  FLAG_BOTH_WAYS,
  FLAG_ROUTES,
  FLAG_VIA,
  FLAG_THROUGH,
  FLAG_WITHIN,
  FLAG_LENGTH,
  FLAG_PRECISION,
  FLAG_TIME_LIMIT,
  FLAG_SAVINGS,
  FLAG_CUTS,
  FLAG_BY_EXIT,
  FLAG_REQUIRE,
  FLAG_BY_PAIR,
  FLAG_SCALE,
  FLAG_CAPACITY,
  FLAG_LIMIT,
  FLAG_TRANSIT_ONLY,
  FLAG_CHECK,
  FLAG_SAMPLES,
  FLAG_SEED,
  FLAG_CONFIDENCE,
  FLAG_PERCENTILES,
  FLAG_MAX_METRIC,
  FLAG_MAX_CHANGES,
  FLAG_ASYMMETRIC,
  FLAG_KEEP,
  FLAG_MAX_STRETCH,
  FLAG_CANDIDATES,
  FLAG_BUDGET,
  FLAG_GOAL,
  FLAG_EFFORT,
  FLAG_WRITE,
  FLAG_HOPS,
  FLAG_BY_SWITCH,
  FLAG_DRAW,
  FLAG_SYMBOLIC,
  FLAG_SYMBOLIC_IN,
  FLAG_LOSS_LIMIT,
  FLAG_PROGRAM,
  FLAG_PACKET,
  FLAG_GIVEN,
  FLAG_BY,
  FLAG_CONST,
  FLAG_SWEEP,
  FLAG_IGNORING,
  FLAG_FORMAT,
  FLAG_BASELINE,
  FLAG_JSON,
  FLAG_CSV,
  FLAG_EXACT,
  FLAG_OUTPUT,
  FLAG_RANKS,
  FLAG_DISTRIBUTE,
  FLAG_CACHE,
  FLAG_CACHE_SIZE,
  FLAG_MAX_MEMORY,
  FLAG_STATS,
  FLAG_JOB_LOG,
  FLAG_QUIET,
  FLAG_HELP,
  FLAG_COUNT
} Flag;

__extension__ typedef unsigned __int128 FlagSet;
#define FLAG_BIT(flag) ((FlagSet)1 << (flag))
#define FLAGS_FROM_TO(first, last) ((FLAG_BIT(last) << 1) - FLAG_BIT(first))
#define NETWORK_FLAGS FLAGS_FROM_TO(FLAG_COST, FLAG_WITH)
#define CHANGE_FLAGS FLAGS_FROM_TO(FLAG_DOWN, FLAG_WITH)
#define BGP_FLAGS FLAGS_FROM_TO(FLAG_EXITS, FLAG_TUNNELS)
#define CONSTANT_FLAGS FLAGS_FROM_TO(FLAG_CONST, FLAG_SWEEP)
#define REPEATABLE_FLAGS                                                                                     \
  (FLAGS_FROM_TO(FLAG_RENAME, FLAG_IGNORE) | CHANGE_FLAGS | FLAG_BIT(FLAG_EXITS) | FLAG_BIT(FLAG_KEEP) |     \
   CONSTANT_FLAGS)
#define MODEL_FLAGS FLAGS_FROM_TO(FLAG_SCHEME, FLAG_WITH)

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
  size_t optional_operand_count; // that may follow the others
} Command;

// Ends with one that has no name.
extern const Command COMMANDS[];

// What the flag means to this command.
const char *flag_help(const Command *command, Flag flag);
