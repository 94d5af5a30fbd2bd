#include "common/netkat/analysis/program_file.h"

#include "common/base/numeral.h"
#include "common/base/suggestion.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

bool read_chosen_program(ProgramFile *file, const char *text, Program *program, Error *error) {
  if (!text && !find_definition(&file->module, "main"))
    return bad_input(error, "%s does not define `main`; choose a program with --program", file->path);
  return parse_program(&file->module, "--program", text ? text : "main", program, error);
}

bool read_condition(ProgramFile *file, const char *text, Program *predicate, Error *error) {
  *predicate = NO_PROGRAM;
  return !text || (parse_program(&file->module, "--given", text, predicate, error) &&
                   (program_facts(file->module.programs, *predicate).is_predicate ||
                    bad_input(error, "--given: '%s' is not a predicate", text)));
}

static size_t identifier_length(const char *text) {
  size_t length = 0;
  while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
         (length && isdigit((unsigned char)text[length])))
    length++;
  return length;
}

// The name that the text starts with, where `up[3]` is `up3`. Moves the text past it. The caller frees it.
static char *take_field_name(const char **text) {
  int length = (int)identifier_length(*text);
  const char *start = *text, *end = start + length;
  int digits = length && *end == '[' ? (int)strspn(end + 1, "0123456789") : 0;
  digits = digits && end[digits + 1] == ']' ? digits : 0;
  *text = digits ? end + digits + 2 : end;
  return format_string("%.*s%.*s", length, start, digits, digits ? end + 1 : "");
}

static bool add_binding(ProgramFile *file, const char *item, const char *name, const char *digits,
                        Error *error) {
  Fields *fields = file->module.programs->fields;
  digits += strspn(digits, " ");
  if (!*name || *digits++ != '=')
    return bad_input(error, "'%s' is not of the form field=number", item);
  digits += strspn(digits, " ");
  const Definition *definition = find_definition(&file->module, name);
  if (definition && definition->is_constant && field_find(fields, name) == NO_FIELD)
    return bad_input(error, "%s is a constant, and no field; --const %s gives it that value", name, item);
  Field field = field_named(fields, name, strlen(name));
  if (field == NO_FIELD)
    return bad_input(error, "'%s' is beyond the limit of %d fields", item, MOST_FIELDS);
  Value value;
  if (!read_natural(digits, strlen(digits), &value, error))
    return error_prefix(error, "in '%s', ", item);
  if (!field_can_hold(fields, field, value))
    return bad_input(error, "%s is outside the range of %s, %" PRIu64 "..%" PRIu64, item, name,
                     field_range(fields, field).lowest, field_range(fields, field).highest);
  FOR_EACH (earlier, file->packet)
    if (earlier->field == field)
      return bad_input(error, "%s is given twice", name);
  PUSH(file->packet, {field, value});
  return true;
}

bool read_packet(ProgramFile *file, const Texts *items, Error *error) {
  Field first_new = fields_count(file->module.programs->fields);
  bool is_valid = true;
  FOR_EACH (item, *items) {
    const char *rest = *item;
    char *name = take_field_name(&rest);
    is_valid = is_valid && add_binding(file, *item, name, rest, error);
    free(name);
  }
  file->stray_field = first_new < fields_count(file->module.programs->fields) ? first_new : 0;
  qsort(RESERVE(file->packet, 1), file->packet.count, sizeof(Binding), compare_bindings);
  return is_valid || error_prefix(error, "--packet: ");
}

Field find_mentioned_field(const ProgramFile *file, const char *name, char **hint) {
  const Fields *fields = file->module.programs->fields;
  const char *rest = name;
  char *plain = take_field_name(&rest);
  Field field = *rest ? NO_FIELD : field_find(fields, plain);
  free(plain);
  if (field != NO_FIELD)
    return field;
  Suggestion suggestion = {.wanted = name};
  for (field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    if (!is_hidden_name(field_name(fields, field)))
      suggestion_offer(&suggestion, field_name(fields, field));
  *hint = suggestion_hint(&suggestion);
  return NO_FIELD;
}

bool read_kept_fields(const ProgramFile *file, const Texts *names, FieldSet *kept, Error *error) {
  Fields *fields = file->module.programs->fields;
  *kept = names->count ? NO_FIELDS : ALL_FIELDS;
  FOR_EACH (name, *names) {
    char *hint = NULL;
    Field field = find_mentioned_field(file, *name, &hint);
    if (field == NO_FIELD) {
      bad_input(error, "--by: neither the program nor the packet has a field '%s'%s", *name, hint);
      free(hint);
      return false;
    }
    *kept = set_union(fields, *kept, set_of(fields, field));
  }
  return true;
}

bool complain_of_missing_fields(const ProgramFile *file, FieldSet missing, Error *error) {
  enum { MOST_NAMED = 8 };
  const Fields *fields = file->module.programs->fields;
  char *message = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&message, &size);
  size_t count = 0;
  FOR_EACH_FIELD (field, fields, missing)
    if (count++ <= MOST_NAMED)
      fprintf(out, "%s%s", count > 1 ? ", " : "the answer depends on ",
              count > MOST_NAMED ? "..." : field_name(fields, field));
  fputs(", which --packet does not give", out);
  if (file->stray_field)
    fprintf(out, "; it gives %s, which the program does not mention", field_name(fields, file->stray_field));
  close_memory_stream(out);
  bad_input(error, "%s", message);
  free(message);
  return false;
}

void program_file_release(ProgramFile *file) {
  Programs *programs = file->module.programs;
  module_release(&file->module);
  programs_free(programs);
  RELEASE(file->packet);
}
