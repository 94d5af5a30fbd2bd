// Errors are values: a function that can fail returns false, or NULL, and fills in an Error.
#pragma once

#include <stdbool.h>

typedef enum { STATUS_OK = 0, STATUS_REFUTED = 1, STATUS_BAD_INPUT = 2, STATUS_RUN_FAILED = 3 } ExitStatus;

typedef struct {
  ExitStatus status;
  char *message; // no "pnk:" prefix and no final newline
} Error;

// Both keep an earlier error, which is nearer to the cause, and return false.
bool bad_input(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool run_failed(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Puts words in front of the message. Returns false.
bool error_prefix(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

void error_clear(Error *error);
