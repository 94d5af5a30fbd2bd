#include "master/input/formats/dot_lists.h"

static bool accept_lead(DotScanner *scanner, const DotLead *lead) {
  size_t length = lead->text.length;
  if (!length || *scanner->next != *lead->text.start || length > (size_t)(scanner->end - scanner->next) ||
      memcmp(scanner->next, lead->text.start, length) != 0)
    return false;
  scanner->next += length;
  scanner->line += lead->line_breaks;
  return true;
}

// Passes separators and brackets. False where the lists end.
static bool find_name(DotScanner *scanner, bool is_in_list) {
  if (is_in_list && !dot_accept(scanner, ','))
    dot_accept(scanner, ';');
  while (!is_in_list || dot_accept(scanner, ']'))
    if (!(is_in_list = dot_accept(scanner, '[')))
      return false;
  return true;
}

// Reads `name=`, and notes all since `start` as the lead.
static bool read_lead(DotLists *lists, Owner owner, const char *start, size_t line, DotLead *lead) {
  DotScanner *scanner = lists->scanner;
  DotId name;
  if (!dot_read_name(scanner, &name) || !dot_expect(scanner, '='))
    return false;
  *lead = (DotLead){{start, (size_t)(scanner->next - start)},
                    scanner->line - line,
                    .is_key = owner == OWNER_EDGE && slice_is(name.text, "key")};
  if (!lead->is_key) {
    lead->attribute = draft_attribute(scanner->draft, owner, name.text.start, name.text.length);
    lead->kind = attribute_kind(lead->attribute);
  }
  return true;
}

static void add_setting(DotLists *lists, Owner owner, const DotLead *lead, const DotId *value) {
  DotSetting *setting = RESERVE(lists->settings, lists->settings.count + 1) + lists->settings.count;
  lists->settings.count++;
  setting->attribute = lead->attribute;
  setting->is_label = owner == OWNER_NODE && lead->kind == VALUE_LABEL;
  if (setting->is_label)
    setting->label = *value;
  else
    setting->value = draft_value(lead->attribute, value->text.start, value->text.length);
}

bool dot_read_lists(DotLists *lists, Owner owner) {
  DotScanner *scanner = lists->scanner;
  lists->settings.count = 0;
  lists->key.start = NULL;
  DotLead *leads = lists->leads[owner];
  for (DotLead *lead = leads;; lead += lead < leads + REMEMBERED_LEADS - 1) {
    if (!accept_lead(scanner, lead)) {
      const char *start = scanner->next;
      size_t line = scanner->line;
      if (!find_name(scanner, lead > leads))
        return true;
      if (!read_lead(lists, owner, start, line, lead))
        return false;
    }
    DotId value;
    if (!dot_read_id(scanner, &value))
      return false;
    if (lead->kind == VALUE_SAMPLED) {
      draft_value(lead->attribute, value.text.start, value.text.length);
      lead->kind = attribute_kind(lead->attribute);
    } else if (lead->kind != VALUE_IGNORED)
      add_setting(lists, owner, lead, &value);
    else if (lead->is_key)
      lists->key = value.text;
  }
}

size_t dot_steps_of_lists(const DotLists *lists) {
  enum { SETTINGS_PER_STEP = 16, KEY_BYTES_PER_STEP = 64 }; // each costs about as much as making an edge
  return 1 + lists->settings.count / SETTINGS_PER_STEP +
         (lists->key.start ? lists->key.length / KEY_BYTES_PER_STEP : 0);
}
