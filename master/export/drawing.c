// Graphviz lays out and renders the DOT text of drawing_source.c.
#include "master/export/drawing.h"

#include "common/base/output.h"
#include "master/export/drawing_source.h"

#include <gvc.h>
#include <string.h>

// Beyond these, a picture is unreadable, and its layout takes minutes.
enum { MOST_DRAWN_SWITCHES = 2000, MOST_DRAWN_LINKS = 10000 };

static const char *format_of(const char *path) {
  static const char *const FORMATS[] = {"svg", "png", "dot"};
  const char *point = strrchr(path, '.');
  for (size_t i = 0; point && i < LENGTH(FORMATS); i++)
    if (strcasecmp(point + 1, FORMATS[i]) == 0)
      return FORMATS[i];
  return NULL;
}

bool drawing_format_is_known(const char *path, Error *error) {
  return format_of(path) || bad_input(error, "%s: a drawing's name must end in .svg, .png or .dot", path);
}

static FILE *open_buffer(char **bytes, size_t *size) {
  FILE *buffer = open_memstream(bytes, size);
  if (!buffer)
    memory_exhausted();
  return buffer;
}

static void close_buffer(FILE *buffer) {
  if (fclose(buffer) != 0)
    memory_exhausted();
}

// The source names its own layout engine.
static bool render(const char *source, const char *format, FILE *out) {
  agseterr(AGMAX); // or Graphviz would print its remarks on fonts
  GVC_t *context = gvContext();
  Agraph_t *graph = agmemread(source);
  bool is_laid_out = graph && gvLayout(context, graph, agget(graph, "layout")) == 0;
  bool done = is_laid_out && gvRender(context, graph, format, out) == 0;
  if (is_laid_out)
    gvFreeLayout(context, graph);
  if (graph)
    agclose(graph);
  gvFreeContext(context);
  return done;
}

bool draw_network(const Topology *topology, SwitchIndex destination, const long double *loss_by_switch,
                  const char *title, const char *path, Error *error) {
  if (!drawing_format_is_known(path, error))
    return false;
  if (topology->switches.count > MOST_DRAWN_SWITCHES || topology->links.count > MOST_DRAWN_LINKS)
    return bad_input(
        error, "%s: %zu switches and %zu one-way links are beyond a drawing's limits of %d and %d", path,
        topology->switches.count, topology->links.count, MOST_DRAWN_SWITCHES, MOST_DRAWN_LINKS);
  char *source;
  size_t size;
  FILE *buffer = open_buffer(&source, &size);
  write_drawing_source(&(Drawing){topology, destination, loss_by_switch, title}, buffer);
  close_buffer(buffer);

  char *picture;
  buffer = open_buffer(&picture, &size);
  bool is_rendered = render(source, format_of(path), buffer);
  close_buffer(buffer);
  bool done = is_rendered && size
                  ? write_output(path, picture, size, error)
                  : run_failed(error, "%s: Graphviz could not draw %s; are its plugins installed?", path,
                               format_of(path));
  free(source);
  free(picture);
  return done;
}
