#include "master/input/formats/dot_text.h"

#include "master/input/sheets/names.h"

#include <stdbool.h>
#include <string.h>

void write_dot_name(const char *name, FILE *out) {
  putc_unlocked('"', out);
  for (bool escaping = false;; name++) {
    // DOT has no way to write a lone backslash before one of these, so it is doubled.
    if (escaping && strchr("\"\n", *name))
      putc_unlocked('\\', out);
    if (!*name)
      break;
    if (*name == '"')
      putc_unlocked('\\', out);
    if (control_size(name) && *name != '\n' && *name != '\t') {
      // DOT has no escape for it, so the name changes. The code keeps it apart from other names.
      name += control_size(name) - 1;
      fprintf(out, "<U+%04X>", (unsigned char)*name);
    } else {
      putc_unlocked(*name, out);
    }
    escaping = *name == '\\' && !escaping;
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
