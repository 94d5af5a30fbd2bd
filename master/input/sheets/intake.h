// The account of a run's input. Each column is read, harmless or named in a warning, and rows that are left
// out are counted. `pnk inspect` shows the account.
#pragma once

#include "common/base/interner.h"
#include "master/input/sheets/column_rules.h"
#include "master/input/sheets/titles.h"

typedef enum { COLUMN_READ, COLUMN_HARMLESS, COLUMN_UNREAD } ColumnUse;

// A column of a sheet, or an attribute of a graph's nodes or edges.
typedef struct {
  const char *title; // as the file has it
  const char *owner; // "node" or "edge"; NULL for a column
  ColumnUse use;
  const char *meaning; // what it is read as, or why it is harmless; NULL if it is unread
  UnitName unit;
  const char *sample; // its first value; NULL if it has none
  bool is_warned_of;  // it is unread, and has had a warning of its own
  const char *file;   // set in the ledger
} ColumnEntry;
typedef VECTOR(ColumnEntry) ColumnEntries;

typedef struct {
  const char *file, *reason;
  size_t count;
} OmittedRows;

// Zeroed, it is empty. It owns its texts.
typedef struct {
  ColumnEntries columns;
  VECTOR(OmittedRows) omitted;
  Arena texts;
} Ledger;

void ledger_release(Ledger *ledger);

typedef VECTOR(char *) Warnings;

// What every reader of one run shares. Each member may be NULL.
typedef struct {
  ColumnRules *rules;
  Ledger *ledger; // only `inspect` keeps one
  Warnings *warnings;
  // For a run that reads files twice: each pipe's path, whose note is the handle of its bytes.
  Interner *pipes;
} Intake;

void intake_warn(const Intake *intake, const char *format, ...) __attribute__((format(printf, 2, 3)));

void record_column(const Intake *intake, const char *file, ColumnEntry entry);

// `reason` completes "3 rows ...", and is a constant.
void record_omitted_rows(const Intake *intake, const char *file, size_t count, const char *reason);

// How to take a column that nothing reads. `title` is the one that the rules give it, or NULL.
void judge_unread_column(ColumnEntry *entry, const char *title);

// Records a file's columns, and gives one warning for all that are unread. `known` lists titles that such a
// file may have.
void account_for_columns(const Intake *intake, const char *file, const ColumnEntries *columns,
                         const char *known);

// "'a', 'b' and 'c'", or for a long list "'a', 'b' and 20 more". The caller frees it.
char *list_in_quotes(const char *const *names, size_t count);
