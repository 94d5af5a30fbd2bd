#include "master/formats/dot_lists.h"

// Reads what follows `name=`.
static inline bool read_setting(DotLists *lists, Owner owner, Slice name) {
  DotId value;
  if (!dot_read_id(lists->scanner, &value))
    return false;
  if (owner == OWNER_EDGE && slice_is(name, "key")) {
    lists->key = value.text;
    return true;
  }
  const NamedAttribute *named = find_attribute(&lists->attributes, lists->scanner->draft, owner, name);
  if (named->kind == VALUE_IGNORED)
    return true;
  DotSetting *setting = RESERVE(lists->settings, lists->settings.count + 1) + lists->settings.count;
  lists->settings.count++;
  setting->attribute = named->attribute;
  setting->is_label = owner == OWNER_NODE && named->kind == VALUE_LABEL;
  if (setting->is_label)
    setting->label = value;
  else
    setting->value = draft_value(named->attribute, value.text.start, value.text.length);
  if (owner == OWNER_GRAPH)
    draft_assign(setting->attribute, 0, POP(lists->settings).value);
  return true;
}

bool dot_read_graph_attribute(DotLists *lists, Slice name) { return read_setting(lists, OWNER_GRAPH, name); }

bool dot_read_lists(DotLists *lists, Owner owner) {
  DotScanner *scanner = lists->scanner;
  lists->settings.count = 0;
  lists->key.start = NULL;
  while (dot_accept(scanner, '['))
    while (!dot_accept(scanner, ']')) {
      DotId name;
      if (!dot_read_name(scanner, &name) || !dot_expect(scanner, '=') ||
          !read_setting(lists, owner, name.text))
        return false;
      if (!dot_accept(scanner, ','))
        dot_accept(scanner, ';');
    }
  return true;
}

size_t dot_steps_of_lists(const DotLists *lists) {
  enum { SETTINGS_PER_STEP = 16, KEY_BYTES_PER_STEP = 64 };
  return 1 + lists->settings.count / SETTINGS_PER_STEP +
         (lists->key.start ? lists->key.length / KEY_BYTES_PER_STEP : 0);
}
