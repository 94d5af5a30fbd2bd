// DOT. cgraph has already applied default attributes, subgraphs, edge chains and `strict`.
#include "master/network/readers.h"

#include "master/formats/dot_parse.h"
#include "master/network/names.h"

#include <string.h>

static const int KINDS[] = {[OWNER_NODE] = AGNODE, [OWNER_EDGE] = AGEDGE};

typedef Agsym_t *Symbols[ATTRIBUTE_COUNT];

static bool find_symbols(Draft *draft, Agraph_t *graph, Symbols symbols) {
  for (Owner owner = OWNER_NODE; owner <= OWNER_EDGE; owner++)
    for (Agsym_t *symbol = NULL; (symbol = agnxtattr(graph, KINDS[owner], symbol));)
      draft_offer(draft, owner, symbol->name);
  if (!draft_choose_spellings(draft))
    return false;
  for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++) {
    char *name = (char *)draft->spellings[attribute];
    symbols[attribute] = name ? agattr(graph, KINDS[attribute_owner(attribute)], name, NULL) : NULL;
  }
  return true;
}

static void get_values(void *object, Owner owner, Symbols symbols, Values values) {
  for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++)
    values[attribute] =
        symbols[attribute] && attribute_owner(attribute) == owner ? agxget(object, symbols[attribute]) : NULL;
}

static void strip_tags(const char *label, FILE *out) {
  for (bool in_tag = false; *label; label++) {
    in_tag |= *label == '<';
    if (!in_tag)
      fputc(*label, out);
    else if (strncasecmp(label, "<br", 3) == 0 || strncasecmp(label, "<td", 3) == 0)
      fputc(' ', out);
    in_tag &= *label != '>';
  }
}

static void expand_escapes(const char *label, const char *name, FILE *out) {
  for (; *label; label++)
    if (*label != '\\' || !label[1])
      fputc(*label, out);
    else if (*++label == 'N')
      fputs(name, out);
    else
      fputc(strchr("nlr", *label) ? ' ' : *label, out);
}

// The label as Graphviz would show it, on one line. The caller frees it.
static char *plain_label(const char *label, const char *name) {
  char *text;
  size_t size;
  if (!label || !*label || !strpbrk(label, "\\<")) {
    text = copy_string(label && *label ? label : name);
  } else {
    FILE *out = open_memstream(&text, &size);
    if (!out)
      memory_exhausted();
    if (aghtmlstr((char *)label))
      strip_tags(label, out);
    else
      expand_escapes(label, name, out);
    if (fclose(out) != 0)
      memory_exhausted();
  }
  decode_entities(text);
  return text;
}

static bool declare_node(Draft *draft, Agnode_t *node, uint32_t number, Symbols symbols) {
  Values values;
  get_values(node, OWNER_NODE, symbols, values);
  char *label = plain_label(values[ATTRIBUTE_LABEL], draft_id(draft, number));
  values[ATTRIBUTE_LABEL] = label;
  bool done = draft_declare(draft, number, values, 0);
  free(label);
  return done;
}

static bool copy_graph(Draft *draft, const DotFile *file) {
  if (agattr(file->graph, AGRAPH, "fail", NULL))
    return draft_refuse(draft, 0,
                        "fail is set on the graph; write a -- b [fail=...] for one link, or edge [fail=...] "
                        "for all that follow");
  Symbols symbols;
  bool done = find_symbols(draft, file->graph, symbols);
  for (uint32_t node = 0; done && node < file->nodes.count; node++)
    done = declare_node(draft, file->nodes.items[node], node, symbols);
  for (size_t i = 0; done && i < file->edges.count; i++) {
    Agedge_t *edge = file->edges.items[i].edge;
    uint32_t first = AGSEQ(file->nodes.items[0]);
    uint32_t ends[] = {AGSEQ(agtail(edge)) - first, AGSEQ(aghead(edge)) - first};
    Values values;
    get_values(edge, OWNER_EDGE, symbols, values);
    done = draft_connect(draft, ends, agisdirected(file->graph), values, file->edges.items[i].line);
  }
  return done;
}

bool read_dot(Draft *draft, const char *text) {
  DotFile file = {.draft = draft};
  bool done = parse_dot(&file, text) && copy_graph(draft, &file);
  dot_file_release(&file);
  return done;
}
