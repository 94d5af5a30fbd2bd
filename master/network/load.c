// Chooses the generator or the reader.
#include "master/network/network.h"

#include "common/base/input.h"
#include "master/network/generators.h"
#include "master/network/readers.h"

#include <ctype.h>
#include <string.h>

static Reader *reader_by_extension(const char *file) {
  static const struct {
    const char *extension;
    Reader *reader;
  } FORMATS[] = {{".dot", read_dot},         {".gv", read_dot},        {".gml", read_gml},
                 {".graphml", read_graphml}, {".csv", read_link_list}, {".tsv", read_link_list}};
  const char *extension = strrchr(file, '.');
  for (size_t i = 0; extension && i < LENGTH(FORMATS); i++)
    if (strcasecmp(extension, FORMATS[i].extension) == 0)
      return FORMATS[i].reader;
  return NULL;
}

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

static Reader *reader_by_content(const char *text) {
  text = skip_blanks_and_comments(text);
  if (text[0] == '<' && (text[1] == '?' || text[1] == '!' || is_keyword(text + 1, "graphml")))
    return read_graphml;
  if (looks_like_dot(text))
    return read_dot;
  return looks_like_gml(text) ? read_gml : read_link_list;
}

static Topology *keep_if(bool done, Topology *topology) {
  if (done)
    return topology;
  topology_free(topology);
  return NULL;
}

Topology *topology_from_bytes(const char *file, Bytes *content, const char *cost_attribute, Error *error) {
  if (!decode_text(file, content, error))
    return NULL;
  const char *text = (const char *)content->items;
  Reader *reader = reader_by_extension(file);
  reader = reader ? reader : reader_by_content(text);
  Draft draft = {.file = file, .cost_attribute = cost_attribute, .topology = topology_new(), .error = error};
  bool done = text[strspn(text, " \t\n")] ? reader(&draft, text) && draft_assemble(&draft)
                                          : draft_refuse(&draft, 0, "the file is empty");
  draft_release(&draft);
  return keep_if(done, draft.topology);
}

static Topology *load_file(const char *path, const char *cost_attribute, Error *error) {
  Bytes content = {0};
  Topology *topology = NULL;
  if (read_input(path, &content, error)) {
    topology =
        topology_from_bytes(strcmp(path, "-") ? path : "standard input", &content, cost_attribute, error);
  } else {
    Error cause = *error;
    *error = (Error){cause.status, format_string("%s%s", cause.message, generator_hint(path))};
    error_clear(&cause);
  }
  RELEASE(content);
  return topology;
}

Topology *topology_read(const char *source, const NetworkOptions *options, Error *error) {
  const char *cost_attribute = options->cost;
  if (!names_generator(source))
    return load_file(source, cost_attribute, error);
  Topology *topology = topology_new();
  return keep_if(cost_attribute ? bad_input(error, "%s: no link has the attribute '%s', which --cost names",
                                            source, cost_attribute)
                                : generate_topology(topology, source, error),
                 topology);
}

bool names_topology(const char *source) { return names_generator(source) || reader_by_extension(source); }
