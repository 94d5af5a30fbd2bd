#include "master/commands/source.h"
#include "master/input/network/network.h"

#include "common/base/input.h"
#include "common/base/numeral.h"
#include "common/base/suggestion.h"
#include "common/netkat/wire/saved.h"

#include <ctype.h>
#include <string.h>

static const char *name_of_source(const Session *session) {
  const char *path = session->arguments.operands[0];
  return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

bool read_source_bytes(Session *session, ProgramFile *source) {
  source->module.programs = programs_new();
  return read_input(session->arguments.operands[0], &source->content, &session->error);
}

bool parse_source(Session *session, ProgramFile *source) {
  const char *name = name_of_source(session);
  if (is_saved_diagram(&source->content))
    return bad_input(&session->error, "%s is a saved diagram, which only `run` reads", name);
  bool parsed = decode_text(name, &source->content, &session->error) &&
                parse_module(&source->module, name, (const char *)source->content.items, &session->error);
  if (!parsed && names_topology(name) && !strcasestr(name, ".txt")) {
    error_clear(&session->error);
    bad_input(&session->error,
              "%s is no program; if it is a topology, `analyze` reads it, and `model` makes a program of it",
              name);
  }
  RELEASE(source->content);
  const Interner *included = &source->module.included_paths;
  for (uint32_t i = 0; parsed && i < interner_count(included); i++)
    parsed = session_protect_input(session, interned_bytes(included, i));
  session_has_read(session);
  return parsed;
}

bool read_chosen_program(Session *session, ProgramFile *source, Program *program) {
  const char *text = flag_value(session, FLAG_PROGRAM);
  if (!text && interner_find(&source->module.names, "main", strlen("main")) == NO_HANDLE)
    return bad_input(&session->error, "%s does not define `main`; choose a program with --program",
                     name_of_source(session));
  return parse_program(&source->module, "--program", text ? text : "main", program, &session->error);
}

static size_t identifier_length(const char *text) {
  size_t length = 0;
  while (isalpha((unsigned char)text[length]) || text[length] == '_' ||
         (length && isdigit((unsigned char)text[length])))
    length++;
  return length;
}

static bool add_binding(ProgramFile *source, const char *item, Error *error) {
  size_t length = identifier_length(item);
  const char *digits = item + length + strspn(item + length, " ");
  if (!length || *digits++ != '=')
    return bad_input(error, "'%s' is not of the form field=number", item);
  digits += strspn(digits, " ");
  Binding binding = {field_named(source->module.programs->fields, item, length), 0};
  if (binding.field == NO_FIELD)
    return bad_input(error, "'%s' is beyond the limit of %d fields", item, MOST_FIELDS);
  Value value;
  if (!read_natural(digits, strlen(digits), &value, error))
    return error_prefix(error, "in '%s', ", item);
  FOR_EACH (earlier, source->packet)
    if (earlier->field == binding.field)
      return bad_input(error, "%.*s is given twice", (int)length, item);
  PUSH(source->packet, {binding.field, value});
  return true;
}

bool read_packet(Session *session, ProgramFile *source) {
  const char *list = flag_value(session, FLAG_PACKET);
  if (!list || !*list)
    return true;
  Field first_new = fields_count(source->module.programs->fields);
  Items items = split_list(list);
  bool is_valid = true;
  FOR_EACH (item, items)
    is_valid = is_valid && add_binding(source, *item, &session->error);
  source->stray_field = first_new < fields_count(source->module.programs->fields) ? first_new : 0;
  items_release(&items);
  qsort(RESERVE(source->packet, 1), source->packet.count, sizeof(Binding), compare_bindings);
  return is_valid || error_prefix(&session->error, "--packet: ");
}

bool complain_of_missing_fields(Session *session, const ProgramFile *source, FieldSet missing) {
  enum { MOST_NAMED = 8 };
  const Fields *fields = source->module.programs->fields;
  char *message = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&message, &size);
  size_t count = 0;
  FOR_EACH_FIELD (field, fields, missing)
    if (count++ <= MOST_NAMED)
      fprintf(out, "%s%s", count > 1 ? ", " : "the answer depends on ",
              count > MOST_NAMED ? "..." : field_name(fields, field));
  fputs(", which --packet does not give", out);
  if (source->stray_field)
    fprintf(out, "; it gives %s, which the program does not mention",
            field_name(fields, source->stray_field));
  close_memory_stream(out);
  bad_input(&session->error, "%s", message);
  free(message);
  return false;
}

// Every packet has every field, so one that no program mentions may be ignored too. It may be a slip.
static FieldSet ignored_field(Session *session, Fields *fields, const char *name) {
  Field field = field_find(fields, name);
  if (field != NO_FIELD && field >= FIRST_USER_FIELD)
    return set_of(fields, field);
  Suggestion suggestion = {.wanted = name};
  for (field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    suggestion_offer(&suggestion, field_name(fields, field));
  char *hint = suggestion_hint(&suggestion);
  session_warn(session, "--ignoring: no program mentions the field '%s'%s", name, hint);
  free(hint);
  return NO_FIELDS;
}

FieldSet read_ignored_fields(Session *session, Fields *fields) {
  const char *list = flag_value(session, FLAG_IGNORING);
  FieldSet ignored = NO_FIELDS;
  if (!list || !*list)
    return ignored;
  Items items = split_list(list);
  FOR_EACH (item, items)
    ignored = set_union(fields, ignored, ignored_field(session, fields, *item));
  items_release(&items);
  return ignored;
}

void source_release(ProgramFile *source) {
  Programs *programs = source->module.programs;
  module_release(&source->module);
  programs_free(programs);
  RELEASE(source->content);
  RELEASE(source->packet);
}
