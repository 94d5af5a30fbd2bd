// Collects nodes and edges, and reads their attributes.
#include "master/network/draft.h"

#include "common/base/numeral.h"
#include "master/sheets/names.h"

#include <ctype.h>
#include <string.h>

void draft_release(Draft *draft) {
  interner_release(&draft->offered[OWNER_NODE]);
  interner_release(&draft->offered[OWNER_EDGE]);
  interner_release(&draft->ids);
  interner_release(&draft->numerals);
  RELEASE(draft->nodes);
  RELEASE(draft->declared);
  RELEASE(draft->edges);
  free(draft->odd_level);
}

static bool locate(Draft *draft, size_t line) {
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
  return locate(draft, line);
}

void draft_warn(Draft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message = format_string_from(format, arguments);
  va_end(arguments);
  PUSH(draft->topology->warnings, format_string("%s: %s", draft->file, message));
  free(message);
}

typedef struct {
  const char *start;
  size_t length;
} Span;

static Span trimmed(const char *value) {
  Span span = {value ? value : "", 0};
  while (isspace((unsigned char)*span.start))
    span.start++;
  for (span.length = strlen(span.start); span.length && isspace((unsigned char)span.start[span.length - 1]);)
    span.length--;
  return span;
}

static bool is_word(Span span, const char *word) {
  return span.length == strlen(word) && strncasecmp(span.start, word, span.length) == 0;
}

bool draft_mention(Draft *draft, const char *id, size_t line, uint32_t *node) {
  size_t length = strlen(id);
  if (length > LONGEST_NAME)
    return draft_refuse(draft, line, "the name '%.*s...' is longer than the limit of %d bytes",
                        quoted_length(id), id, LONGEST_NAME);
  if (!trimmed(id).length)
    return draft_refuse(draft, line, "a node's name is empty");
  *node = intern(&draft->ids, id, length);
  if (*node == MOST_NODES)
    return draft_refuse(draft, line, "there are more nodes than the limit of %d", MOST_NODES);
  if (*node == draft->nodes.count)
    PUSH(draft->nodes, (DraftNode){0});
  return true;
}

static Level read_level(Draft *draft, uint32_t node, Span text) {
  for (Level level = LEVEL_NONE; level <= LEVEL_CORE; level++)
    if (is_word(text, level_name(level)))
      return level;
  if (!draft->odd_level)
    draft->odd_level = format_string("the level '%.*s' of '%s' is not edge, aggregation or core",
                                     (int)text.length, text.start, draft_id(draft, node));
  return LEVEL_NONE;
}

static const char *keep_label(Draft *draft, const char *text) {
  char *label = copy_string(text);
  tidy_name(&label);
  const char *kept = *label ? arena_copy_text(&draft->topology->names, label, strlen(label)) : NULL;
  free(label);
  return kept;
}

bool draft_declare(Draft *draft, uint32_t node, const Values values, size_t line) {
  DraftNode *entry = &draft->nodes.items[node];
  if (entry->is_declared)
    return draft_refuse(draft, line, "two nodes have the identifier '%s'", draft_id(draft, node));
  entry->is_declared = true;
  entry->is_host = is_word(trimmed(values[ATTRIBUTE_TYPE]), "host");
  entry->level = entry->is_host ? LEVEL_NONE : read_level(draft, node, trimmed(values[ATTRIBUTE_LEVEL]));
  entry->label = values[ATTRIBUTE_LABEL] ? keep_label(draft, values[ATTRIBUTE_LABEL]) : NULL;
  entry->label = entry->label ? entry->label : keep_label(draft, draft_id(draft, node));
  PUSH(draft->declared, node);
  return true;
}

static bool read_numeral(Draft *draft, Span text, Rational *number) {
  uint32_t *value = interned_note(&draft->numerals, intern(&draft->numerals, text.start, text.length));
  bool done = *value != NO_RATIONAL ||
              read_number(draft->topology->rationals, text.start, text.length, value, draft->error);
  *number = *value;
  return done;
}

// By value, since a table with gaps in a column of whole numbers is often saved with "3.0".
static bool read_whole(Draft *draft, Span text, uint32_t *whole) {
  Rational number;
  if (!read_numeral(draft, text, &number))
    return false;
  mpq_srcptr value = rational_value(draft->topology->rationals, number);
  *whole = (uint32_t)mpz_get_ui(mpq_numref(value));
  return (mpz_cmp_ui(mpq_denref(value), 1) == 0 && mpz_cmp_ui(mpq_numref(value), INT32_MAX) <= 0) ||
         bad_input(draft->error, "'%.*s' is not a whole number from 0 to %d", (int)text.length, text.start,
                   INT32_MAX);
}

static bool read_edge_attribute(Draft *draft, DraftEdge *edge, Attribute attribute, Span text) {
  Rationals *table = draft->topology->rationals;
  switch (attribute) {
  case ATTRIBUTE_FAIL:
    return read_numeral(draft, text, &edge->fail) &&
           (rational_compare(table, edge->fail, RATIONAL_ONE) <= 0 ||
            read_probability(table, text.start, text.length, &edge->fail, draft->error));
  case ATTRIBUTE_COST: return read_numeral(draft, text, &edge->cost);
  case ATTRIBUTE_ABTYPE: return read_whole(draft, text, &edge->abtype);
  default: return read_whole(draft, text, &edge->ports[attribute == ATTRIBUTE_TARGET_PORT]);
  }
}

bool draft_connect(Draft *draft, const uint32_t ends[2], bool is_directed, const Values values, size_t line) {
  if ((draft->link_count += is_directed ? 1 : 2) > MOST_LINKS)
    return draft_refuse(draft, line, "there are more one-way links than the limit of %d", MOST_LINKS);
  DraftEdge edge = {{ends[0], ends[1]}, {NO_PORT, NO_PORT}, NO_RATIONAL, NO_RATIONAL, 0,
                    (uint32_t)line,     is_directed};
  for (Attribute attribute = FIRST_EDGE_ATTRIBUTE; attribute < ATTRIBUTE_COUNT; attribute++) {
    Span text = trimmed(values[attribute]);
    if (text.length && !read_edge_attribute(draft, &edge, attribute, text)) {
      error_prefix(draft->error, "%s of the link from '%s' to '%s': ", draft->spellings[attribute],
                   draft_id(draft, ends[0]), draft_id(draft, ends[1]));
      return locate(draft, line);
    }
  }
  PUSH(draft->edges, edge);
  return true;
}
