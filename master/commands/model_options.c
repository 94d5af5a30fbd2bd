#include "master/commands/model_options.h"

#include "common/base/numeral.h"
#include "common/base/suggestion.h"
#include "master/input/next_hops/read_table.h"

#include <string.h>

static bool ends_with(const char *text, const char *ending) {
  return strlen(text) >= strlen(ending) && strcasecmp(text + strlen(text) - strlen(ending), ending) == 0;
}

bool names_program_file(const char *path) { return ends_with(path, ".pnk"); }

// Without abtypes, F10 cannot tell a three-hop detour from a five-hop one.
static bool check_f10_attributes(Session *session, const char *name) {
  if (!require_levels(session, name))
    return false;
  if (!session->network->has_abtypes && !session->has_warned_of_abtypes)
    session_warn(
        session,
        "%s is made for AB FatTrees, but no link of %s has an `abtype`, so all subtrees count as one type",
        name, session->arguments.operands[0]);
  session->has_warned_of_abtypes = true;
  return true;
}

const Scheme *read_scheme(Session *session, const Study *study, const char *name,
                          const char *const *extra_names) {
  const Scheme *scheme = scheme_or_table(name, study->table);
  if (scheme)
    return !scheme->needs_levels || check_f10_attributes(session, name) ? scheme : NULL;
  if (strcmp(name, TABLE_SCHEME) == 0) {
    bad_input(&session->error, "the scheme `table` needs its next hops: give --table FILE");
    return NULL;
  }
  Suggestion suggestion = {.wanted = name};
  for (scheme = SCHEMES; scheme->name; scheme++)
    suggestion_offer(&suggestion, scheme->name);
  suggestion_offer(&suggestion, TABLE_SCHEME);
  for (; *extra_names; extra_names++)
    suggestion_offer(&suggestion, *extra_names);
  unknown_name(&session->error, "scheme", &suggestion);
  return NULL;
}

typedef bool ItemReader(Session *session, Study *study, const char *item);

static bool read_list(Session *session, Study *study, const char *list, ItemReader *read_item) {
  Texts items = split_list(list);
  bool is_valid = true;
  FOR_EACH (item, items)
    is_valid = is_valid && read_item(session, study, *item);
  texts_release(&items);
  return is_valid;
}

static bool add_scheme(Session *session, Study *study, const char *name) {
  const Scheme *scheme = read_scheme(session, study, name, (const char *[]){NULL});
  if (scheme)
    PUSH(study->schemes, scheme);
  return scheme;
}

static bool add_fail(Session *session, Study *study, const char *text) {
  PUSH(study->fails, RATIONAL_ZERO);
  return read_probability(session->network->rationals, text, strlen(text), &LAST(study->fails),
                          &session->error) ||
         error_prefix(&session->error, "--fail: ");
}

// `0,001` and `0,5%` are one number each; `0,1/4` and `0,0.5` are lists. `0,1` could be either, and is
// refused.
static bool has_decimal_comma(const char *list) {
  static const char digits[] = "0123456789";
  for (const char *item = list, *comma; (comma = strchr(item, ',')); item = comma + 1) {
    size_t after = strspn(comma + 1, digits);
    if (item + strspn(item, digits) == comma && after && strchr(",%", comma[1 + after]) &&
        strcmp(item, "1,0") != 0)
      return true;
  }
  return false;
}

static bool read_fails(Session *session, Study *study, const char *list) {
  if (has_decimal_comma(list))
    return bad_input(
        &session->error,
        "--fail: '%s' seems to have a decimal comma; write a point, as in 0.001. For a list, write 0.0 for 0",
        list);
  return read_list(session, study, list, add_fail);
}

static bool add_bound(Session *session, Study *study, const char *text) {
  PUSH(study->bounds, NO_BOUND);
  return strcmp(text, "inf") == 0 || read_count("--max-failures takes inf or a count", text, 0, HIGHEST_BOUND,
                                                &LAST(study->bounds), &session->error);
}

static bool read_table_flag(Session *session, Study *study) {
  const char *path = flag_value(session, FLAG_TABLE);
  if (!path)
    return true;
  if (strcmp(path, "-") == 0 && strcmp(session->arguments.operands[0], "-") == 0)
    return bad_input(&session->error, "the network and --table cannot both be standard input");
  study->table = session->network->table = read_table(path, session->network, &session->error);
  return study->table;
}

static void check_use_of_table(Session *session, const Study *study) {
  if (!study->table)
    return;
  bool is_used = false;
  FOR_EACH (scheme, study->schemes)
    is_used |= (*scheme)->table != NULL;
  if (!is_used)
    session_warn(session, "--table is not used, since --scheme does not list `table`");
  if (!is_used || !study->is_anycast || study->destinations.count == 1)
    return;
  FOR_EACH (hop, study->table->hops)
    if (hop->destination != NO_SWITCH) {
      session_warn(session, "with --to-any, only those rows of --table count that have no destination");
      return;
    }
}

bool read_study(Session *session, ModelDefaults defaults, Study *study) {
  study->precision = session->precision;
  study->is_baseline = session->engine.is_baseline;
  study->topology = read_network(session, defaults.extras);
  if (!study->topology)
    return false;
  study->graph = session->network->graph = routing_graph_new(study->topology);
  bool is_valid =
      read_table_flag(session, study) &&
      read_list(session, study, flag_or(session, FLAG_SCHEME, study->table ? TABLE_SCHEME : DEFAULT_SCHEME),
                add_scheme) &&
      read_fails(session, study, flag_or(session, FLAG_FAIL, defaults.fail)) &&
      read_list(session, study, flag_or(session, FLAG_MAX_FAILURES, defaults.max_failures), add_bound) &&
      read_failing(session, &study->only_core_fails) && read_traffic(session, study, defaults.destination);
  // A command with risks has more files to read.
  if (!is_valid || (!(defaults.extras & WITH_RISKS) && !finish_input(session)))
    return false;
  check_use_of_table(session, study);
  session_has_read(session);
  return true;
}

bool refuse_lists(Session *session, const Study *study, FlagSet flags) {
  const size_t counts[] = {[FLAG_SCHEME] = study->schemes.count,
                           [FLAG_TO] = study->is_anycast ? 1 : study->destinations.count,
                           [FLAG_FAIL] = study->fails.count,
                           [FLAG_MAX_FAILURES] = study->bounds.count};
  for (Flag flag = 0; flag < LENGTH(counts); flag++)
    if (counts[flag] > 1 && flags & FLAG_BIT(flag) && flag_value(session, flag))
      return bad_input(&session->error, "%s: `%s` takes one value, not the list '%s'", FLAGS[flag].name,
                       session->arguments.command->name, flag_value(session, flag));
  return true;
}

bool read_single_model(Session *session, Study *study, ModelParameters *parameters) {
  if (!read_study(session, USUAL_DEFAULTS, study))
    return false;
  *parameters = study_parameters(study, 0);
  return refuse_lists(session, study, MODEL_FLAGS);
}
