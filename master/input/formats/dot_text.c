#include "master/input/formats/dot_text.h"

#include "master/input/sheets/names.h"

#include <stdbool.h>
#include <string.h>

void write_dot_name(const char *name, FILE *out) {
  fputc('"', out);
  for (bool escaping = false;; name++) {
    // DOT has no way to write a lone backslash before one of these, so it is doubled.
    if (escaping && strchr("\"\n", *name))
      fputc('\\', out);
    if (!*name)
      break;
    if (*name == '"')
      fputc('\\', out);
    if (control_size(name) && *name != '\n' && *name != '\t') {
      // DOT has no escape for it, so the name changes. The code keeps it apart from other names.
      name += control_size(name) - 1;
      fprintf(out, "<U+%04X>", (unsigned char)*name);
    } else {
      fputc(*name, out);
    }
    escaping = *name == '\\' && !escaping;
  }
  fputc('"', out);
}

void write_dot_label(const char *label, FILE *out) {
  fputc('"', out);
  for (; *label; label++) {
    if (*label == '"' || *label == '\\')
      fputc('\\', out);
    fputc(*label, out);
    if (*label == '&')
      fputs("amp;", out);
  }
  fputc('"', out);
}
