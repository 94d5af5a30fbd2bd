#include "common/base/error.h"

#include "common/base/memory.h"

#include <stdlib.h>

__attribute__((format(printf, 3, 0))) static void record(Error *error, ExitStatus status, const char *format,
                                                         va_list arguments) {
  if (!error->message)
    *error = (Error){status, format_string_from(format, arguments)};
}

bool bad_input(Error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(error, STATUS_BAD_INPUT, format, arguments);
  va_end(arguments);
  return false;
}

bool run_failed(Error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record(error, STATUS_RUN_FAILED, format, arguments);
  va_end(arguments);
  return false;
}

bool error_prefix(Error *error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *prefix = format_string_from(format, arguments);
  va_end(arguments);
  char *message = format_string("%s%s", prefix, error->message);
  free(prefix);
  free(error->message);
  error->message = message;
  return false;
}

void error_clear(Error *error) {
  free(error->message);
  *error = (Error){0};
}
