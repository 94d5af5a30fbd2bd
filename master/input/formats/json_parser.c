#include "master/input/formats/json_parser.h"

#include "common/base/memory.h"

#include <stdlib.h>
#include <string.h>

static void *on_allocate(void *context, size_t size) { return (void)context, allocate(size, 1); }

static void *on_resize(void *context, void *block, size_t size) {
  return (void)context, reallocate(block, size, 1);
}

static void on_free(void *context, void *block) { (void)context, free(block); }

yajl_handle json_parser_new(const yajl_callbacks *callbacks, void *context) {
  yajl_handle parser =
      yajl_alloc(callbacks, &(yajl_alloc_funcs){on_allocate, on_resize, on_free, NULL}, context);
  yajl_config(parser, yajl_dont_validate_strings, 1);
  return parser;
}

bool refuse_json_syntax(yajl_handle parser, const char *file, size_t line, Error *error) {
  unsigned char *message = yajl_get_error(parser, false, NULL, 0);
  const char *cause = strstr((const char *)message, ": "); // after "parse error" or "lexical error"
  cause = cause ? cause + 2 : (const char *)message;
  bad_input(error, "%s:%zu: bad JSON: %.*s", file, line, (int)strcspn(cause, ".\n"), cause);
  yajl_free_error(parser, message);
  return false;
}
