// What --rename, --where and --ignore say. They act on every file that has the column, and on the attributes
// of nodes and edges alike. A function that takes rules accepts NULL for none.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/base/suggestion.h"
#include "common/base/vector.h"

typedef enum { RULE_RENAME, RULE_WHERE, RULE_IGNORE } RuleKind;

typedef struct {
  RuleKind kind;
  const char *text;   // as it was typed
  const char *column; // the title, or for --where also the new one
  const char *value;  // the new title, or what --where looks for
  bool is_negated;
  bool is_used; // some file has the column
  Suggestion nearest;
} ColumnRule;

// Zeroed, it has no rule.
typedef struct {
  VECTOR(ColumnRule) list;
  Arena texts;
} ColumnRules;

// `text` is one value of the flag: "Risiko=fail", "status!=planned|down", or one title to ignore.
bool add_column_rule(ColumnRules *rules, RuleKind kind, const char *text, Error *error);
void column_rules_release(ColumnRules *rules);

// The title to read a column under: its own, the one that --rename gives, or NULL if it is to be ignored.
const char *title_by_rules(ColumnRules *rules, const char *title);

// The same for a column that a file does have, and not a cell that might be a title.
const char *adopt_title(ColumnRules *rules, const char *title);

// Whether this is a --where for the column. `new_title` may be NULL.
bool filters_column(const ColumnRule *rule, const char *title, const char *new_title);
bool passes_filter(const ColumnRule *rule, const char *value);

// Once all files are read: it is an error if none had a column that a rule names.
bool check_rules_were_used(const ColumnRules *rules, Error *error);
