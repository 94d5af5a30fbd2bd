// Collects nodes and edges.
#include "master/input/draft/draft.h"

#include "master/input/draft/attributes.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

void draft_release(Draft *draft) {
  release_attributes(draft);
  interner_release(&draft->ids);
  free(draft->recent_ids.slots);
  RELEASE(draft->nodes);
  RELEASE(draft->declared);
  RELEASE(draft->edges);
}

bool draft_locate(Draft *draft, size_t line) {
  return line ? error_prefix(draft->error, "%s:%zu: ", draft->file, line)
              : error_prefix(draft->error, "%s: ", draft->file);
}

bool draft_refuse(Draft *draft, size_t line, const char *format, ...) {
  if (draft->error->message)
    return false;
  va_list arguments;
  va_start(arguments, format);
  *draft->error = (Error){STATUS_BAD_INPUT, format_string_from(format, arguments)};
  va_end(arguments);
  return draft_locate(draft, line);
}

void draft_warn(Draft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message = format_string_from(format, arguments);
  va_end(arguments);
  PUSH(draft->network->warnings, format_string("%s: %s", draft->file, message));
  free(message);
}

static bool is_blank(const char *text) {
  while (isspace((unsigned char)*text))
    text++;
  return !*text;
}

static bool add_node(Draft *draft, const char *id, size_t length, size_t line) {
  if (length > LONGEST_NAME)
    return draft_refuse(draft, line, "the name '%.*s...' is longer than the limit of %d bytes",
                        quoted_length(id), id, LONGEST_NAME);
  if (is_blank(id))
    return draft_refuse(draft, line, "a node's name is empty");
  if (draft->nodes.count == MOST_NODES)
    return draft_refuse(draft, line, "there are more nodes than the limit of %d", MOST_NODES);
  PUSH(draft->nodes, (DraftNode){0});
  return true;
}

// Kept out of line, so that a hit in the cache saves no registers.
__attribute__((noinline)) static bool intern_node(Draft *draft, const char *id, size_t length, size_t line,
                                                  uint32_t *node) {
  *node = remember_text(&draft->recent_ids, id, length, intern(&draft->ids, id, length));
  return *node < draft->nodes.count || add_node(draft, draft_id(draft, *node), length, line);
}

bool draft_name_node(Draft *draft, const char *id, size_t length, size_t line, uint32_t *node) {
  *node = recall_text(&draft->recent_ids, id, length);
  return *node != NO_HANDLE || intern_node(draft, id, length, line, node);
}

bool draft_declare_node(Draft *draft, uint32_t node, size_t line) {
  DraftNode *entry = &draft->nodes.items[node];
  if (entry->is_declared)
    return draft_refuse(draft, line, "two nodes have the identifier '%s'", draft_id(draft, node));
  entry->is_declared = true;
  entry->line = (uint32_t)line;
  PUSH(draft->declared, node);
  return true;
}

void draft_mark_group(Draft *draft, uint32_t node) { draft->nodes.items[node].kind = NODE_GROUP; }

bool draft_add_edge(Draft *draft, const uint32_t ends[2], bool is_directed, size_t line, uint32_t *edge) {
  if ((draft->link_count += is_directed ? 1 : 2) > MOST_LINKS)
    return draft_refuse(draft, line, "there are more one-way links than the limit of %d", MOST_LINKS);
  *edge = (uint32_t)draft->edges.count;
  PUSH(draft->edges, (DraftEdge){{ends[0], ends[1]}, .line = (uint32_t)line, .is_directed = is_directed});
  return true;
}

void draft_direct_edge(Draft *draft, uint32_t edge, bool is_directed) {
  draft->edges.items[edge].is_directed = is_directed;
}

void draft_note_merge(Draft *draft, uint32_t edge, size_t line) {
  if (draft->merge_count++)
    return;
  draft->first_merged_edge = edge;
  draft->first_merge_line = line;
}
