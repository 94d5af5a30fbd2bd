#include "master/output/drawing/drawing.h"

#include "common/base/output.h"
#include "master/output/drawing/dot_source.h"
#include "master/output/drawing/graphviz.h"

#include <string.h>

// Beyond these, a picture is unreadable, and its layout takes minutes.
enum { MOST_DRAWN_SWITCHES = 2000, MOST_DRAWN_LINKS = 10000 };

static const char *format_of(const char *path, Error *error) {
  static const char *const FORMATS[] = {"svg", "png", "dot"};
  const char *point = strrchr(path, '.');
  for (size_t i = 0; point && i < LENGTH(FORMATS); i++)
    if (strcasecmp(point + 1, FORMATS[i]) == 0)
      return FORMATS[i];
  bad_input(error, "%s: a drawing's name must end in .svg, .png or .dot", path);
  return NULL;
}

bool drawing_is_possible(const char *path, Error *error) {
  return format_of(path, error) && (graphviz_is_installed(error) || error_prefix(error, "%s: ", path));
}

bool write_picture(const char *source, const char *path, Error *error) {
  const char *format = format_of(path, error);
  Bytes picture = {0};
  bool done = format && (graphviz_render(source, format, &picture, error)
                             ? write_output(path, picture.items, picture.count, error)
                             : error_prefix(error, "%s: ", path));
  RELEASE(picture);
  return done;
}

bool write_drawing(const Drawing *drawing, const char *path, Error *error) {
  const Topology *topology = drawing->topology;
  if (topology->switches.count > MOST_DRAWN_SWITCHES || topology->links.count > MOST_DRAWN_LINKS)
    return bad_input(
        error, "%s: %zu switches and %zu one-way links are beyond a drawing's limits of %d and %d", path,
        topology->switches.count, topology->links.count, MOST_DRAWN_SWITCHES, MOST_DRAWN_LINKS);
  char *source;
  size_t size;
  FILE *stream = open_memory_stream(&source, &size);
  write_dot_source(drawing, stream);
  close_memory_stream(stream);

  bool done = write_picture(source, path, error);
  free(source);
  return done;
}
