// Not getopt_long: it accepts abbreviations, which later flags would break, and cannot suggest a name.
#include "master/commands/arguments.h"

#include "common/base/numeral.h"
#include "common/base/suggestion.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

static bool find_command(const char *name, Arguments *arguments, Error *error) {
  Suggestion suggestion = {.wanted = name};
  for (arguments->command = COMMANDS; arguments->command->name; arguments->command++) {
    if (strcmp(arguments->command->name, name) == 0)
      return true;
    suggestion_offer(&suggestion, arguments->command->name);
  }
  return unknown_name(error, "command", &suggestion);
}

static bool is_named(Flag flag, const char *name) {
  return strcmp(FLAGS[flag].name, name) == 0 || (FLAGS[flag].alias && strcmp(FLAGS[flag].alias, name) == 0);
}

// FLAG_COUNT on error.
static Flag find_flag(const char *name, Error *error) {
  Suggestion suggestion = {.wanted = name};
  for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
    if (is_named(flag, name))
      return flag;
    suggestion_offer(&suggestion, FLAGS[flag].name);
  }
  unknown_name(error, "flag", &suggestion);
  return FLAG_COUNT;
}

// Takes `--flag value`, `--flag=value`, `-j 4` and `-j4`. Moves `word` to the last one that it used.
static bool parse_flag(char ***word, Arguments *arguments, Error *error) {
  const char *text = **word;
  size_t length = text[1] == '-' || !strchr("jo", text[1]) ? strcspn(text, "=") : 2;
  const char *value = text[length] ? text + length + (text[length] == '=') : NULL;
  char *name = format_string("%.*s", (int)length, text);
  Flag flag = find_flag(name, error);
  free(name);
  if (flag == FLAG_COUNT)
    return false;
  const FlagEntry *entry = &FLAGS[flag];
  if (!entry->value && value)
    return bad_input(error, "%s takes no value, but has '%s'", entry->name, value);
  if (entry->value && !value && (*word)[1] && strncmp((*word)[1], "--", 2) != 0)
    value = *++*word;
  if (entry->value && (!value || (!*value && flag != FLAG_PACKET && flag != FLAG_IGNORING)))
    return bad_input(error, "%s needs a value: %s %s", entry->name, entry->name, entry->value);
  if (FLAG_BIT(flag) & REPEATABLE_FLAGS)
    PUSH(arguments->repeats, {flag, value});
  else if (entry->value && arguments->flags[flag] && strcmp(arguments->flags[flag], value) != 0)
    return bad_input(error, "%s is given twice, as '%s' and as '%s'", entry->name, arguments->flags[flag],
                     value);
  arguments->flags[flag] = value ? value : "";
  return true;
}

static bool check_against_command(const Arguments *arguments, size_t operand_count, Error *error) {
  const Command *command = arguments->command;
  if (!command)
    return bad_input(error, "a command is needed; `pnk --help` lists them");
  if (operand_count < command->operand_count)
    return bad_input(error, "too few arguments; usage: pnk %s %s%s%s", command->name, command->usages[0],
                     command->usages[1] ? ", or " : "", command->usages[1] ? command->usages[1] : "");
  if (arguments->flags[FLAG_JSON] && arguments->flags[FLAG_CSV])
    return bad_input(error, "--json and --csv exclude each other");
  char *reason = format_string("does not apply to `%s`; see `pnk %s --help`", command->name, command->name);
  bool fits = refuse_flags(arguments, ~command->flags, reason, error);
  free(reason);
  return fits;
}

static bool parse_word(const char *word, size_t *operand_count, Arguments *arguments, Error *error) {
  if (!arguments->command && strcmp(word, "help") == 0)
    arguments->flags[FLAG_HELP] = "";
  else if (!arguments->command)
    return find_command(word, arguments, error);
  else if (*operand_count < arguments->command->operand_count + arguments->command->optional_operand_count)
    arguments->operands[(*operand_count)++] = word;
  else
    return bad_input(error, "unexpected argument '%s'; usage: pnk %s %s", word, arguments->command->name,
                     arguments->command->usages[0]);
  return true;
}

bool parse_arguments(int argc, char **argv, Arguments *arguments, Error *error) {
  size_t operand_count = 0;
  bool takes_flags = true;
  for (char **word = argv + 1; word < argv + argc && *word; word++) {
    bool is_flag = takes_flags && (*word)[0] == '-' && (*word)[1];
    if (is_flag && strcmp(*word, "--") == 0)
      takes_flags = false;
    else if (is_flag && strcmp(*word, "--version") == 0)
      arguments->wants_version = true;
    else if (is_flag ? !parse_flag(&word, arguments, error)
                     : !parse_word(*word, &operand_count, arguments, error))
      return false;
  }
  return arguments->wants_version || arguments->flags[FLAG_HELP] ||
         check_against_command(arguments, operand_count, error);
}

bool refuse_flags(const Arguments *arguments, FlagSet flags, const char *reason, Error *error) {
  for (Flag flag = 0; flag < FLAG_COUNT; flag++)
    if (arguments->flags[flag] && flags & FLAG_BIT(flag))
      return bad_input(error, "%s %s", FLAGS[flag].name, reason);
  return true;
}

bool read_count(const char *flag, const char *text, uint32_t least, uint32_t most, uint32_t *count,
                Error *error) {
  Error cause = {0};
  uint64_t number = 0;
  bool fits = read_natural(text, strlen(text), &number, &cause) && number >= least && number <= most;
  error_clear(&cause);
  *count = (uint32_t)number;
  return fits || bad_input(error, "%s: '%s' is not a whole number from %" PRIu32 " to %" PRIu32, flag, text,
                           least, most);
}

static bool is_escape(const char *text) { return text[0] == '\\' && (text[1] == ',' || text[1] == '\\'); }

static Texts split(const char *list, bool keeps_escapes) {
  Texts items = {0};
  for (const char *next = list;; next++) {
    next += strspn(next, " \t");
    VECTOR(char) item = {0};
    for (; *next && *next != ','; next++) {
      if (is_escape(next) && keeps_escapes)
        PUSH(item, *next);
      next += is_escape(next);
      PUSH(item, *next);
    }
    while (item.count && isspace((unsigned char)LAST(item)))
      item.count--;
    PUSH(item, '\0');
    PUSH(items, item.items);
    if (!*next)
      return items;
  }
}

Texts split_list(const char *list) { return split(list, false); }
Texts split_patterns(const char *list) { return split(list, true); }
