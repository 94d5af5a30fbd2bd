#include "master/commands/session.h"

#include "common/base/clock.h"
#include "common/base/numeral.h"
#include "common/base/output.h"
#include "master/commands/help.h"
#include "master/report/csv.h"
#include "master/report/table.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

static bool read_size(const char *text, uint64_t *bytes, Error *error) {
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
  return *bytes || bad_input(error, "--max-memory: '%s' is not a size such as 500M or 4G", text);
}

static bool configure_cluster(Session *session) {
  enum { MOST_RANKS = 1024 };
  ClusterOptions options = {.cache = flag_value(session, FLAG_CACHE),
                            .job_log = flag_value(session, FLAG_JOB_LOG),
                            .quiet = flag_value(session, FLAG_QUIET)};
  const char *ranks = flag_value(session, FLAG_RANKS);
  const char *memory = flag_value(session, FLAG_MAX_MEMORY);
  return (!ranks || read_count("-j", ranks, 1, MOST_RANKS, &options.ranks, &session->error)) &&
         (!memory || read_size(memory, &options.max_memory, &session->error)) &&
         cluster_configure(session->cluster, options, &session->error);
}

static bool run_jobs(void *cluster, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                     Error *error) {
  cluster_set_phase(cluster, "compiling");
  bool done = cluster_run_jobs(cluster, compiler, jobs, count, results, error);
  cluster_set_phase(cluster, "solving");
  return done;
}

void session_has_read(Session *session) {
  session->read_seconds = clock_seconds() - session->start_time;
  cluster_set_phase(session->cluster,
                    session->arguments.command->flags & FLAG_BIT(FLAG_JSON) ? "compiling" : "writing");
}

void session_warn(Session *session, const char *format, ...) {
  if (flag_value(session, FLAG_QUIET))
    return;
  va_list arguments;
  va_start(arguments, format);
  char *text = format_string_from(format, arguments);
  va_end(arguments);
  cluster_hide_progress(session->cluster);
  fputs("pnk: warning: ", stderr);
  write_printable(text, stderr);
  fputc('\n', stderr);
  free(text);
}

static Json *json_from_counts(const uint64_t *counts, size_t count) {
  Json *array = json_new_array();
  for (size_t i = 0; i < count; i++)
    json_append(array, json_from_natural(counts[i]));
  return array;
}

static Json *gather_stats(Session *session) {
  ClusterStats cluster = cluster_stats(session->cluster);
  const Engine *engine = &session->engine;
  Json *stats = json_new_object();
  json_put(stats, "ranks", json_from_natural(cluster.ranks));
  json_put(stats, "jobs", json_from_natural(cluster.jobs));
  json_put(stats, "jobs_cached", json_from_natural(cluster.jobs_cached));
  json_put(stats, "jobs_by_rank", json_from_counts(cluster.jobs_by_rank, cluster.ranks));
  json_put(stats, "peak_bytes_by_rank", json_from_counts(cluster.peak_bytes_by_rank, cluster.ranks));
  Json *seconds = json_put(stats, "seconds", json_new_object());
  double compiling =
      session->sweep_seconds + engine->compiler_seconds - engine->times.merge - engine->times.solve;
  json_put(seconds, "start", json_from_seconds(cluster.start_seconds));
  json_put(seconds, "read", json_from_seconds(session->read_seconds + engine->model_seconds));
  json_put(seconds, "compile", json_from_seconds(compiling));
  json_put(seconds, "merge", json_from_seconds(engine->times.merge));
  json_put(seconds, "solve", json_from_seconds(engine->times.solve));
  json_put(seconds, "total", json_from_seconds(clock_seconds() - session->start_time));
  return stats;
}

static void write_phase(void *out, const char *phase, const Json *seconds) {
  fprintf(out, "  %s %.3f", phase, strtod(json_text(seconds), NULL));
}

// Beside anything but JSON, the statistics go to standard error, where they spoil no file.
static void write_stats(Session *session) {
  Json *stats = gather_stats(session);
  fprintf(stderr, "ranks %s  jobs %s  cached %s  by rank %s\nseconds:", json_text_at(stats, "ranks"),
          json_text_at(stats, "jobs"), json_text_at(stats, "jobs_cached"),
          json_text_at(stats, "jobs_by_rank"));
  json_for_each_member(json_get(stats, "seconds"), write_phase, stderr);
  fputc('\n', stderr);
  json_free(stats);
}

void session_report(Session *session, TextView *as_text, RowView *as_rows) {
  if (flag_value(session, FLAG_JSON)) {
    if (flag_value(session, FLAG_STATS))
      json_put(session->document, "stats", gather_stats(session));
    json_write(session->document, session->out);
  } else if (flag_value(session, FLAG_CSV)) {
    Json *rows = as_rows(session->document);
    write_csv(rows, session->out);
    json_free(rows);
  } else {
    as_text(session->document, session->out);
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

static bool check_outputs_are_apart(Session *session) {
  static const Flag outputs[] = {FLAG_OUTPUT, FLAG_DRAW, FLAG_JOB_LOG};
  for (size_t i = 0; i < LENGTH(outputs); i++) {
    const char *path = flag_value(session, outputs[i]);
    if (is_same_file(path, session->arguments.operands[0]))
      return bad_input(&session->error, "%s %s would replace the input", FLAGS[outputs[i]].name, path);
    for (size_t earlier = 0; earlier < i; earlier++)
      if (is_same_file(path, flag_value(session, outputs[earlier])))
        return bad_input(&session->error, "%s and %s both name %s", FLAGS[outputs[earlier]].name,
                         FLAGS[outputs[i]].name, path);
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
  if (!check_outputs_are_apart(session) || !configure_cluster(session))
    return false;
  cluster_set_phase(session->cluster, "reading");
  return arguments->command->run(session);
}

ExitStatus run_session(Cluster *cluster, int argc, char **argv) {
  char *output = NULL;
  size_t size = 0;
  Session session = {.cluster = cluster,
                     .engine = {.run_jobs = run_jobs, .context = cluster},
                     .out = open_memory_stream(&output, &size),
                     .start_time = clock_seconds()};
  bool done = parse_arguments(argc, argv, &session.arguments, &session.error) && run_the_command(&session);
  close_memory_stream(session.out);
  cluster_hide_progress(cluster);
  done = done && write_output(flag_value(&session, FLAG_OUTPUT), output, size, &session.error);
  if (done && flag_value(&session, FLAG_STATS) && !flag_value(&session, FLAG_JSON))
    write_stats(&session);
  ExitStatus status = done ? (session.is_refuted ? STATUS_REFUTED : STATUS_OK) : show_error(&session.error);
  json_free(session.document);
  free(output);
  return status;
}

ExitStatus show_error(Error *error) {
  ExitStatus status = error->status;
  // An error with a source line under it starts with its place, as editors expect.
  fprintf(stderr, "%s%s\n", strchr(error->message, '\n') ? "" : "pnk: ", error->message);
  error_clear(error);
  return status;
}
