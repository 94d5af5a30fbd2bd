#include "master/input/sheets/column_rules.h"

#include "master/input/sheets/names.h"
#include "master/input/sheets/titles.h"

#include <string.h>

static const char *const FLAG_NAMES[] = {"--rename", "--where", "--ignore"};

static const char *keep_tidied(ColumnRules *rules, const char *text, size_t length) {
  char *copy = format_string("%.*s", (int)length, text);
  tidy_name(&copy);
  const char *kept = arena_copy_text(&rules->texts, copy, strlen(copy));
  free(copy);
  return kept;
}

bool add_column_rule(ColumnRules *rules, RuleKind kind, const char *text, Error *error) {
  static const char *const EXAMPLES[] = {"'Commit Rate=capacity (kbit/s)'", "status=active or 'type!=Power'",
                                         "Owner,Price"};
  const char *equals = kind == RULE_RENAME ? strrchr(text, '=') : strchr(text, '=');
  const char *end = equals && kind != RULE_IGNORE ? equals : strchr(text, '\0');
  const char *value = end + strspn(end, "=");
  ColumnRule rule = {.kind = kind, .text = keep_tidied(rules, text, strlen(text))};
  rule.is_negated = kind == RULE_WHERE && end > text && end[-1] == '!';
  rule.column = rule.nearest.wanted = keep_tidied(rules, text, (size_t)(end - text) - rule.is_negated);
  rule.value = keep_tidied(rules, value, strlen(value));
  if (!*rule.column || (kind != RULE_IGNORE && !equals) || (kind == RULE_RENAME && !*rule.value))
    return bad_input(error, "%s: '%s' is not of the form %s", FLAG_NAMES[kind], text, EXAMPLES[kind]);
  FOR_EACH (other, rules->list)
    if (kind == RULE_RENAME && other->kind == kind && strcasecmp(other->column, rule.column) == 0 &&
        strcmp(other->value, rule.value) != 0)
      return bad_input(error, "--rename gives '%s' two titles, '%s' and '%s'", rule.column, other->value,
                       rule.value);
  PUSH(rules->list, rule);
  return true;
}

void column_rules_release(ColumnRules *rules) {
  RELEASE(rules->list);
  arena_release(&rules->texts);
}

// `unit` is what the title has beyond the rule's words.
static bool names_column(const ColumnRule *rule, const char *title, UnitName *unit) {
  *unit = (UnitName){0};
  return title && (is_same_in_any_case(rule->column, title) ||
                   is_title_with_unit(title, rule->column, strlen(rule->column), unit));
}

// The column keeps a unit that the rule does not speak of, and its `%`, without which it would be misread.
static const char *renamed(ColumnRules *rules, const ColumnRule *rule, const char *title, UnitName unit) {
  unit = *unit_of_title(title).text == '%' ? unit_of_title(title) : unit;
  if (!*unit.text || strpbrk(rule->value, "([") || *unit_of_lengths(rule->value).text)
    return rule->value;
  char *text = format_string("%s (%s)", rule->value, unit.text);
  const char *kept = keep_tidied(rules, text, strlen(text));
  free(text);
  return kept;
}

const char *title_by_rules(ColumnRules *rules, const char *title) {
  if (!rules)
    return title;
  const char *result = title;
  UnitName unit;
  FOR_EACH (rule, rules->list) {
    if (rule->kind == RULE_WHERE || !names_column(rule, title, &unit))
      continue;
    if (rule->kind == RULE_IGNORE)
      return NULL;
    if (result == title || !*unit.text)
      result = renamed(rules, rule, title, unit);
  }
  return result;
}

bool filters_column(const ColumnRule *rule, const char *title, const char *new_title) {
  UnitName unit;
  return rule->kind == RULE_WHERE &&
         (names_column(rule, title, &unit) || names_column(rule, new_title, &unit));
}

const char *adopt_title(ColumnRules *rules, const char *title) {
  if (!rules)
    return title;
  const char *new_title = title_by_rules(rules, title);
  UnitName unit;
  FOR_EACH (rule, rules->list) {
    rule->is_used |= names_column(rule, title, &unit) || filters_column(rule, title, new_title);
    if (!rule->is_used)
      suggestion_offer(&rule->nearest, keep_tidied(rules, title, strlen(title)));
  }
  return new_title;
}

bool passes_filter(const ColumnRule *rule, const char *value) {
  bool is_listed = false;
  for (Spelling wanted = first_spelling(rule->value); wanted.start && !is_listed;
       wanted = next_spelling(wanted)) {
    char *text = tidy_spaces(format_string("%.*s", (int)wanted.length, wanted.start));
    is_listed = is_same_in_any_case(text, value);
    free(text);
  }
  return is_listed != rule->is_negated;
}

bool check_rules_were_used(const ColumnRules *rules, Error *error) {
  FOR_EACH (rule, rules->list) {
    if (rule->is_used)
      continue;
    char *hint = suggestion_hint(&rule->nearest);
    bad_input(error, "%s: no file has the column or attribute '%s'%s", FLAG_NAMES[rule->kind], rule->column,
              hint);
    free(hint);
    return false;
  }
  return true;
}
