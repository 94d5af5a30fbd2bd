// The three ways to show one kind of result.
#pragma once

#include "master/output/report/writer.h"

typedef struct {
  void (*write_text)(const void *result, FILE *out);
  void (*write_members)(const void *result, Writer *json); // into the document, which is open
  void (*write_rows)(const void *result, Writer *csv);     // an object for each
} Views;
