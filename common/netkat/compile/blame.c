#include "common/netkat/compile/blame.h"

static char *describe(const void *subject) {
  const Blame *blame = subject;
  return format_string("the statement at %s:%u:%u",
                       (const char *)interned_bytes(&blame->programs->paths, blame->place.path),
                       blame->place.line, blame->place.column);
}

void blame_begin(Blame *blame, const Programs *programs, Program statement) {
  *blame = (Blame){programs, .place = program_place(programs, statement)};
  if (blame->place.line)
    blame->outer = activity_set((Activity){describe, blame});
}

void blame_end(const Blame *blame) {
  if (blame->place.line)
    activity_set(blame->outer);
}
