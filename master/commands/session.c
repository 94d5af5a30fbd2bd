#include "master/commands/session.h"

#include "common/base/clock.h"
#include "common/base/output.h"
#include "master/commands/help.h"
#include "master/commands/stats.h"
#include "master/input/workbook/sheet_file.h"
#include "master/output/report/text.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

// True if the flag is absent.
static bool read_size(Session *session, Flag flag, uint64_t *bytes) {
  const char *text = flag_value(session, flag);
  if (!text)
    return true;
  static const char units[] = "KMGT";
  char *end;
  double size = strtod(text, &end);
  const char *unit =
      isdigit((unsigned char)*text) && *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
  if (unit && (!end[1] || strcasecmp(end + 1, "B") == 0 || strcasecmp(end + 1, "iB") == 0))
    size *= (double)((uint64_t)1 << 10 * (unit - units + 1));
  else
    size = 0;
  *bytes = size < 0x1p62 ? (uint64_t)size : 0;
  return *bytes ||
         bad_input(&session->error, "%s: '%s' is not a size such as 500M or 4G", FLAGS[flag].name, text);
}

static bool configure_cluster(Session *session) {
  ClusterOptions options = {.cache = flag_value(session, FLAG_CACHE),
                            .job_log = flag_value(session, FLAG_JOB_LOG),
                            .quiet = flag_value(session, FLAG_QUIET)};
  const char *ranks = flag_value(session, FLAG_RANKS),
             *distribute = flag_or(session, FLAG_DISTRIBUTE, "auto");
  options.always_distributes = strcmp(distribute, "always") == 0;
  if (!options.always_distributes && strcmp(distribute, "auto") != 0)
    return bad_input(&session->error, "--distribute: '%s' is neither always nor auto", distribute);
  return read_size(session, FLAG_MAX_MEMORY, &options.max_memory) &&
         (!ranks || read_count("-j", ranks, 1, MOST_LOCAL_RANKS, &options.ranks, &session->error)) &&
         read_size(session, FLAG_CACHE_SIZE, &options.cache_size) &&
         cluster_configure(session->cluster, options, &session->error);
}

void session_has_read(Session *session) {
  session->read_time = clock_seconds();
  cluster_set_phase(session->cluster,
                    session->arguments.command->flags & FLAG_BIT(FLAG_JSON) ? "compiling" : "writing");
}

// Takes the text over.
static void print_warning(Session *session, char *text) {
  uint32_t given = interner_count(&session->warnings);
  if (intern(&session->warnings, text, strlen(text)) == given && !flag_value(session, FLAG_QUIET)) {
    cluster_hide_progress(session->cluster);
    fputs("pnk: warning: ", stderr);
    write_printable(text, stderr);
    fputc('\n', stderr);
  }
  free(text);
}

void session_warn(Session *session, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = format_string_from(format, arguments);
  va_end(arguments);
  if (flag_value(session, FLAG_STRICT) && !session->strict_warning)
    session->strict_warning = text;
  else
    print_warning(session, text);
}

void session_note(Session *session, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_warning(session, format_string_from(format, arguments));
  va_end(arguments);
}

bool session_is_unwarned(Session *session) {
  return !session->strict_warning || bad_input(&session->error, "--strict: %s", session->strict_warning);
}

void session_report(Session *session, const Views *views, const void *result) {
  session->answer_time = clock_seconds();
  if (flag_value(session, FLAG_JSON)) {
    Writer *json = json_writer_new(session->out);
    begin_object(json, NULL);
    views->write_members(result, json);
    if (flag_value(session, FLAG_STATS))
      put_stats(session, json);
    end_object(json);
    writer_finish(json);
  } else if (flag_value(session, FLAG_CSV)) {
    Writer *csv = csv_writer_new(session->out);
    views->write_rows(result, csv);
    writer_finish(csv);
  } else {
    views->write_text(result, session->out);
  }
}

static bool is_same_file(const char *a, const char *b) {
  struct stat first;
  struct stat second;
  if (!a || !b || strcmp(a, "-") == 0 || strcmp(b, "-") == 0)
    return false;
  if (stat(a, &first) != 0)
    return strcmp(a, b) == 0;
  return S_ISREG(first.st_mode) && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

static const Flag OUTPUT_FLAGS[] = {FLAG_OUTPUT, FLAG_DRAW, FLAG_WRITE, FLAG_JOB_LOG};

bool session_protect_input(Session *session, const char *input) {
  if (input && strcmp(input, "-") == 0)
    input = "/proc/self/fd/0"; // a file may have been redirected there
  for (size_t i = 0; i < LENGTH(OUTPUT_FLAGS); i++) {
    const char *path = flag_value(session, OUTPUT_FLAGS[i]);
    if (is_same_file(path, input))
      return bad_input(&session->error, "%s %s would replace the input", FLAGS[OUTPUT_FLAGS[i]].name, path);
  }
  return true;
}

// The path may name a sheet of a workbook, or be NULL.
static bool protect_file_of(Session *session, const char *path) {
  char *file = path ? format_string("%.*s", (int)file_length_in(path), path) : NULL;
  bool is_safe = session_protect_input(session, file);
  free(file);
  return is_safe;
}

static bool check_outputs_are_apart(Session *session) {
  const Arguments *arguments = &session->arguments;
  const char *inputs[] = {arguments->operands[0],
                          arguments->command->optional_operand_count ? arguments->operands[1] : NULL,
                          flag_value(session, FLAG_TABLE),
                          flag_value(session, FLAG_GROUPS),
                          flag_value(session, FLAG_DEMANDS),
                          flag_value(session, FLAG_SESSIONS),
                          flag_value(session, FLAG_CANDIDATES)};
  for (size_t i = 0; i < LENGTH(inputs); i++)
    if (!protect_file_of(session, inputs[i]))
      return false;
  FOR_EACH (given, arguments->repeats)
    if ((given->flag == FLAG_WITH || given->flag == FLAG_EXITS) && !protect_file_of(session, given->value))
      return false;
  for (size_t i = 0; i < LENGTH(OUTPUT_FLAGS); i++) {
    const char *path = flag_value(session, OUTPUT_FLAGS[i]);
    for (size_t earlier = 0; earlier < i; earlier++)
      if (is_same_file(path, flag_value(session, OUTPUT_FLAGS[earlier])))
        return bad_input(&session->error, "%s and %s both name %s", FLAGS[OUTPUT_FLAGS[earlier]].name,
                         FLAGS[OUTPUT_FLAGS[i]].name, path);
  }
  return true;
}

static bool run_the_command(Session *session) {
  const Arguments *arguments = &session->arguments;
  if (arguments->wants_version)
    return fputs("pnk " PNK_VERSION "\n", session->out) >= 0;
  if (flag_value(session, FLAG_HELP)) {
    write_help(arguments->command, session->out);
    return true;
  }
  session->precision = flag_value(session, FLAG_EXACT) ? EXACT : APPROXIMATE;
  session->engine.is_baseline = flag_value(session, FLAG_BASELINE);
  if (!check_outputs_are_apart(session) || !configure_cluster(session))
    return false;
  cluster_set_phase(session->cluster, "reading");
  return arguments->command->run(session) && session_is_unwarned(session);
}

// NULL for standard output.
static const char *output_path(Session *session) {
  const char *path = flag_value(session, FLAG_OUTPUT);
  if (!path || !cluster_was_terminated(session->cluster))
    return path;
  if (strcmp(path, "-") != 0)
    session_note(
        session,
        "mpirun is ending the run, so %s stays as it was, and the answer so far goes to standard output",
        path);
  return NULL;
}

ExitStatus run_session(Cluster *cluster, int argc, char **argv) {
  char *output = NULL;
  size_t size = 0;
  Session session = {.cluster = cluster,
                     .engine = {.runner = cluster_runner(cluster)},
                     .out = open_memory_stream(&output, &size),
                     .start_time = clock_seconds()};
  bool done = parse_arguments(argc, argv, &session.arguments, &session.error) && run_the_command(&session);
  close_memory_stream(session.out);
  cluster_hide_progress(cluster);
  done = done && write_output(output_path(&session), output, size, &session.error);
  // Beside anything but JSON, the statistics go to standard error, where they spoil no file.
  if (done && flag_value(&session, FLAG_STATS) && !flag_value(&session, FLAG_JSON))
    write_stats(&session, stderr);
  ExitStatus status = done ? (session.is_refuted ? STATUS_REFUTED : STATUS_OK) : show_error(&session.error);
  engine_release(&session.engine);
  network_input_free(session.network);
  column_rules_release(&session.rules);
  RELEASE(session.arguments.repeats);
  interner_release(&session.warnings);
  free(session.strict_warning);
  free(output);
  return status;
}

// Whether the message ends with a line of source and a mark under it.
static bool quotes_source(const char *message) {
  const char *last = strrchr(message, '\n');
  return last && strchr(last, '^') && !last[strspn(last, "\n\t |^~")];
}

ExitStatus show_error(Error *error) {
  ExitStatus status = error->status;
  // Such an error starts with its place, as editors expect, and keeps its layout.
  if (quotes_source(error->message)) {
    write_printable_lines(error->message, stderr);
  } else {
    fputs("pnk: ", stderr);
    write_printable(error->message, stderr);
  }
  fputc('\n', stderr);
  error_clear(error);
  return status;
}
