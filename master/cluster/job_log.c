#include "master/cluster/job_log.h"

#include "common/base/output.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NUMBERS_IN_A_ROW = 7 };

bool write_job_log(const JobLog *log, const char *path, Error *error) {
  Bytes text = {0};
  bytes_append(&text, JOB_LOG_HEADER "\n", strlen(JOB_LOG_HEADER "\n"));
  FOR_EACH (row, *log) {
    Shipping costs = row->shipping;
    char *line =
        format_string("%s,%u,%.6g,%.6g,%.6g,%.6g,%.6g,%.6g\n", row->kind == LOGGED_JOB ? "job" : "serial",
                      row->rank, row->seconds, costs.batch_bytes, costs.reply_bytes, costs.encode_seconds,
                      costs.decode_seconds, costs.worker_coding_seconds);
    bytes_append(&text, line, strlen(line));
    free(line);
  }
  bool written = write_output(path, text.items, text.count, error);
  RELEASE(text);
  return written;
}

static bool skip(const char **text, const char *word) {
  bool found = strncmp(*text, word, strlen(word)) == 0;
  *text += found ? strlen(word) : 0;
  return found;
}

static bool parse_row(const char **text, LogRow *row) {
  LoggedKind kind = skip(text, "job") ? LOGGED_JOB : skip(text, "serial") ? LOGGED_SERIAL : LOGGED_NOTHING;
  double numbers[NUMBERS_IN_A_ROW];
  for (size_t i = 0; i < NUMBERS_IN_A_ROW; i++) {
    if (!skip(text, ","))
      return false;
    char *end;
    numbers[i] = strtod(*text, &end);
    if (end == *text || !isfinite(numbers[i]) || numbers[i] < 0 || numbers[i] > UINT32_MAX)
      return false;
    *text = end;
  }
  *row = (LogRow){
      kind, (uint32_t)numbers[0], numbers[1], {numbers[2], numbers[3], numbers[4], numbers[5], numbers[6]}};
  return kind != LOGGED_NOTHING && skip(text, "\n");
}

bool parse_job_log(const char *name, const char *text, JobLog *log, Error *error) {
  if (!skip(&text, JOB_LOG_HEADER "\n"))
    return bad_input(error, "%s:1: not a job log, which starts with " JOB_LOG_HEADER, name);
  for (size_t line = 2; *text; line++) {
    LogRow row;
    if (!parse_row(&text, &row))
      return bad_input(error, "%s:%zu: expected `job` or `serial`, and %d numbers that are not negative",
                       name, line, NUMBERS_IN_A_ROW);
    PUSH(*log, row);
  }
  return true;
}
