#include "master/input/formats/dot_text.h"

#include "master/input/sheets/names.h"

#include <stdbool.h>
#include <string.h>

void write_dot_name(const char *name, FILE *out) {
  putc_unlocked('"', out);
  for (bool escaping = false; *name; name++) {
    escaping = *name == '\\' && !escaping;
    // DOT cannot hold a control character, or a lone backslash before a quote, a line break or the end. The
    // name then changes, and the code keeps it apart from other names.
    bool is_control = control_size(name) && *name != '\n' && *name != '\t';
    if (is_control || (escaping && strchr("\"\n", name[1]))) {
      name += is_control ? control_size(name) - 1 : 0;
      fprintf(out, "<U+%04X>", (unsigned char)*name);
      continue;
    }
    if (*name == '"')
      putc_unlocked('\\', out);
    putc_unlocked(*name, out);
  }
  putc_unlocked('"', out);
}

void write_dot_label(const char *label, FILE *out) {
  putc_unlocked('"', out);
  for (; *label; label++) {
    if (*label == '"' || *label == '\\')
      putc_unlocked('\\', out);
    putc_unlocked(*label, out);
    if (*label == '&')
      fputs_unlocked("amp;", out);
  }
  putc_unlocked('"', out);
}
