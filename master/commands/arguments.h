// The command line, split into a command, its operands and its flags. Values stay text.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"
#include "master/commands/catalogue.h"

typedef struct {
  Flag flag;
  const char *value;
} FlagValue;

typedef struct {
  const Command *command; // NULL if only help or the version is wanted
  const char *operands[MOST_OPERANDS];
  const char *flags[FLAG_COUNT]; // NULL if absent; "" for a switch
  VECTOR(FlagValue) repeats;     // every value of the REPEATABLE_FLAGS
  bool wants_version;
} Arguments;

// The caller releases `repeats`, on error too.
bool parse_arguments(int argc, char **argv, Arguments *arguments, Error *error);

// An error if one of these flags is given. `reason` completes "--flag ...".
bool refuse_flags(const Arguments *arguments, FlagSet flags, const char *reason, Error *error);

bool read_count(const char *flag, const char *text, uint32_t least, uint32_t most, uint32_t *count,
                Error *error);

// The items of a comma-separated list, without the spaces around them. `\,` is a comma in an item, and `\\`
// a backslash.
Texts split_list(const char *list);
// The same, but leaves the backslashes for fnmatch().
Texts split_patterns(const char *list);
