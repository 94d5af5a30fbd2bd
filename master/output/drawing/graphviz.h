// Runs Graphviz's `dot` program. Its libraries are not linked, since their licence does not combine with
// UMFPACK's.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

// Whether `dot` is on the PATH. The error says what to install.
bool graphviz_is_installed(Error *error);

// `source` is DOT text that names its own layout engine; `format` is one that `dot -T` takes.
bool graphviz_render(const char *source, const char *format, Bytes *picture, Error *error);
