// Writes a result as JSON or as CSV, member by member, with no tree in between.
//
//   begin_object(writer, "loss");           JSON: "loss": {"mean": {"value": 0.25, "exact": "1/4"}}
//   put_number(writer, "mean", quarter);    CSV:  loss_mean,loss_mean_exact
//   end_object(writer);                           0.25,1/4
//
// The key is NULL for an item of an array, for the JSON document itself, and for a row of CSV.
#pragma once

#include "common/netkat/analysis/number.h"

typedef struct Writer Writer;

// For one object. Text that is not UTF-8 has its stray bytes replaced by U+FFFD.
Writer *json_writer_new(FILE *out);

// For any number of objects: a line for each, under a heading that has the columns of all, as in RFC 4180.
// Nested keys are joined by `_`, and the items of an array count from 1. Text that a spreadsheet would take
// for a formula gets a `'` in front.
Writer *csv_writer_new(FILE *out);

// Writes what is still held back, and frees the writer.
void writer_finish(Writer *writer);

void begin_object(Writer *writer, const char *key);
void end_object(Writer *writer);
void begin_array(Writer *writer, const char *key);
void end_array(Writer *writer);

// A text that is NULL is null, which is an empty cell in CSV.
void put_text(Writer *writer, const char *key, const char *text);
void put_null(Writer *writer, const char *key);
void put_bool(Writer *writer, const char *key, bool truth);
void put_count(Writer *writer, const char *key, uint64_t count);
void put_integer(Writer *writer, const char *key, int64_t integer);
void put_decimal(Writer *writer, const char *key, double value); // a bare number, to 15 digits
void put_seconds(Writer *writer, const char *key, double seconds);

// {"value": 0.96}, and if it is exact also "exact": "24/25".
void put_number(Writer *writer, const char *key, Number number);
