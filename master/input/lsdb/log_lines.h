// The lines of a terminal's log, without what the terminal and the logger put in: escape sequences, erased
// letters, pager marks, time stamps and syslog messages.
#pragma once

#include "master/input/lsdb/scan.h"

// Start with `rest` set and all else zeroed.
typedef struct {
  Slice rest; // of the log
  // The current line, without blanks at either end. A newline or a NUL follows before the log's NUL.
  Slice text;
  uint32_t number;
  size_t indent;
  bool had_time_stamp;
  bool is_paused; // no text has followed the last pager mark
  Bytes cleaned;
} LogLines;

// False at the end of the log.
bool next_log_line(LogLines *lines);

static inline void log_lines_release(LogLines *lines) { RELEASE(lines->cleaned); }
