// YAJL, as all readers of JSON set it up.
#pragma once

#include "common/base/error.h"

#include <yajl/yajl_parse.h>

// For text that is known to be UTF-8. The caller frees it with yajl_free().
yajl_handle json_parser_new(const yajl_callbacks *callbacks, void *context);

// Says why the parser stopped. Returns false.
bool refuse_json_syntax(yajl_handle parser, const char *file, size_t line, Error *error);
