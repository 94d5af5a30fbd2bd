// Warnings for failure figures that stand where they are not used, or have a name that is not ours.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <string.h>

// The first figure that a node of this kind has.
static const DraftAttribute *figure_on_nodes(const Assembly *assembly, NodeKind kind) {
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
    const DraftAttribute *attribute = figure_attribute(assembly, OWNER_NODE, figure);
    for (uint32_t node = 0; attribute && node < assembly->draft->nodes.count; node++)
      if (value_at(attribute, node) != NO_VALUE && assembly->draft->nodes.items[node].kind == kind)
        return attribute;
  }
  return NULL;
}

static void warn_of_misplaced_figures(Assembly *assembly) {
  Draft *draft = assembly->draft;
  const DraftAttribute *attribute = NULL;
  for (Figure figure = 0; figure < FIGURE_COUNT && !attribute; figure++)
    attribute = figure_attribute(assembly, OWNER_GRAPH, figure);
  if (attribute)
    draft_warn(draft, "'%s' is set on the graph, where it is ignored; set it on the links, or give --fail",
               attribute->name);
  if (!(draft->options->extras & WITH_RISKS) && (attribute = figure_on_nodes(assembly, NODE_SWITCH)))
    draft_warn(draft,
               "'%s' on a switch is ignored: here only links fail. In `pnk availability` switches do too",
               attribute->name);
  if ((attribute = figure_on_nodes(assembly, NODE_HOST)))
    draft_warn(draft, "'%s' on a host is ignored: hosts never fail", attribute->name);
}

static bool is_unread_figure(const Assembly *assembly, const DraftAttribute *attribute) {
  bool is_read = attribute->owner == OWNER_EDGE ||
                 (attribute->owner == OWNER_NODE && assembly->draft->options->extras & WITH_RISKS);
  if (!is_read || !attribute->values.count)
    return false;
  if (has_numbers(attribute))
    return attribute->ranks.of[ROLE_SUSPECT];
  if (attribute->owner != OWNER_EDGE || assembly->fails.count)
    return false;
  return has_role_between(&attribute->ranks, (Role)FIGURE_UNAVAILABILITY, (Role)FIGURE_MTTR) ||
         (attribute->ranks.of[ROLE_SUSPECT] && strcasestr(attribute->name, "fail"));
}

void warn_of_unread_figures(Assembly *assembly) {
  Draft *draft = assembly->draft;
  warn_of_misplaced_figures(assembly);
  VECTOR(const char *) titles = {0};
  const DraftAttribute *first = NULL;
  FOR_EACH (entry, draft->attributes)
    if (!draft->options->fail_from && is_unread_figure(assembly, *entry)) {
      first = first ? first : *entry;
      (*entry)->is_warned_of = true;
      PUSH(titles, (*entry)->original);
    }
  if (!first)
    return;
  char *list = list_in_quotes(titles.items, titles.count);
  const char *verb = titles.count > 1 ? "are" : "is";
  const char *title = first->original;
  if (has_other_scale(first->name))
    draft_warn(
        draft,
        "%s %s ignored; convert it to the chance of being down, and name that with --fail-from, or give "
        "--ignore '%s'",
        list, verb, title);
  else
    draft_warn(
        draft,
        "%s %s ignored; if it is the chance that a %s is down, give --fail-from '%s', if that it is up, "
        "--rename '%s=availability', and else --ignore '%s'",
        list, verb, first->owner == OWNER_EDGE ? "link" : "switch", first->name, title, title);
  free(list);
  RELEASE(titles);
}

void draft_note_nested(Draft *draft, const char *name, size_t length, size_t line) {
  uint32_t known = interner_count(&draft->nested_names);
  if (draft->has_nested_figure || intern(&draft->nested_names, name, length) < known)
    return;
  const char *text = interned_bytes(&draft->nested_names, known);
  draft->has_nested_figure = resembles_figure(text);
  if (draft->has_nested_figure)
    draft_warn(draft,
               "'%.*s' on line %zu is ignored, as it is nested; make it an attribute of the link itself",
               quoted_length(text), text, line);
}
