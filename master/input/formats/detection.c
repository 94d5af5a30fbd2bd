// Tells a file's format from its name, or from how its text begins.
#include "master/input/formats/readers.h"

#include "master/input/formats/link_list.h"

#include <ctype.h>
#include <string.h>

static const char *skip_blanks_and_comments(const char *text) {
  for (;;) {
    text += strspn(text, " \t\n");
    const char *comment_end = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
    if (comment_end)
      text = comment_end + 2;
    else if (*text == '#' || strncmp(text, "//", 2) == 0)
      text = strchrnul(text, '\n');
    else
      return text;
  }
}

// A word or a quoted string, and what separates it from the next.
static const char *skip_term(const char *text) {
  const char *quote = *text == '"' ? strchr(text + 1, '"') : NULL;
  return skip_blanks_and_comments(quote ? quote + 1 : text + strcspn(text, " \t\n[{\""));
}

static bool is_keyword(const char *text, const char *word) {
  size_t length = strlen(word);
  return strncasecmp(text, word, length) == 0 && !isalnum((unsigned char)text[length]);
}

static bool looks_like_dot(const char *text) {
  text = is_keyword(text, "strict") ? skip_term(text) : text;
  return (is_keyword(text, "graph") || is_keyword(text, "digraph")) && *skip_term(skip_term(text)) == '{';
}

// Pairs such as `Creator "yFiles"` may come before the graph.
static bool looks_like_gml(const char *text) {
  enum { MOST_LEADING_PAIRS = 16 };
  for (int pair = 0; pair < MOST_LEADING_PAIRS && !is_keyword(text, "graph"); pair++)
    text = skip_term(skip_term(text));
  return is_keyword(text, "graph") && *skip_term(text) == '[';
}

// A link list's title may start with a bracket too.
bool looks_like_json(const char *text) {
  text = skip_blanks_and_comments(text);
  return (*text == '{' || *text == '[') && strchr("{[\"]}", *skip_blanks_and_comments(text + 1));
}

static bool is_yaml_key(const char *line) {
  const char *end = line + strcspn(line, ":,;|\t\n");
  return end > line && *end == ':' && strchr(" \n", end[1]);
}

// A link list's title may read `Network: core`, but its rows do not.
static bool looks_like_yaml(const char *text) {
  enum { SAMPLED_LINES = 200 }; // more than a link list may have of titles
  bool has_key = false;
  for (int line = 0; line < SAMPLED_LINES && *text; line++) {
    bool is_key = is_yaml_key(text);
    if (!is_key && !strchr(" #%\n", *text) && strncmp(text, "- ", 2) != 0 && strncmp(text, "---", 3) != 0)
      return false;
    has_key |= is_key;
    text = strchrnul(text, '\n');
    text += *text != '\0';
  }
  return has_key;
}

static bool refuse_yaml(Draft *draft, const char *text) {
  if (looks_like_json(text))
    return read_node_link(draft, text);
  return draft_refuse(
      draft, 0,
      "this is YAML, which is not read; a network is a link list (CSV), DOT, GML, GraphML, or "
      "node-link JSON with 'nodes' and 'links'");
}

// As NetworkX's write_edgelist() has it by default: 0 1 {'fail': 0.1}
static bool looks_like_python_edge_list(const char *text) {
  const char *end = strchrnul(text, '\n');
  return end > text && end[-1] == '}' && memmem(text, (size_t)(end - text), " {'", 3) &&
         strcspn(text, ":") > strcspn(text, "{");
}

static bool refuse_python_edge_list(Draft *draft, const char *text) {
  (void)text;
  return draft_refuse(
      draft, 0,
      "the rows end with Python dictionaries, which are not read; save the graph with NetworkX's "
      "write_graphml, or with write_edgelist(data=['fail']) and give --columns source,target,fail");
}

Reader *reader_by_extension(const char *file) {
  static const struct {
    const char *extension;
    Reader *reader;
  } FORMATS[] = {{".dot", read_dot},         {".gv", read_dot},         {".gml", read_gml},
                 {".graphml", read_graphml}, {".json", read_node_link}, {".csv", read_link_list},
                 {".tsv", read_link_list},   {".xlsx", read_link_list}, {".xlsm", read_link_list},
                 {".yaml", refuse_yaml},     {".yml", refuse_yaml}};
  const char *extension = strrchr(file, '.');
  for (size_t i = 0; extension && i < LENGTH(FORMATS); i++)
    if (strcasecmp(extension, FORMATS[i].extension) == 0)
      return FORMATS[i].reader;
  return NULL;
}

Reader *reader_by_content(const char *text) {
  text = skip_blanks_and_comments(text);
  if (text[0] == '<' && (text[1] == '?' || text[1] == '!' || is_keyword(text + 1, "graphml")))
    return read_graphml;
  if (looks_like_dot(text))
    return read_dot;
  if (looks_like_json(text))
    return read_node_link;
  if (looks_like_gml(text))
    return read_gml;
  if (looks_like_python_edge_list(text))
    return refuse_python_edge_list;
  return looks_like_yaml(text) ? refuse_yaml : read_link_list;
}
