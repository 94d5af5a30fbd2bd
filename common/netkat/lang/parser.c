// The declarations of a file: let, check and include.
#include "common/base/input.h"
#include "common/netkat/lang/grammar.h"

#include <string.h>
#include <sys/stat.h>

// The files being read, innermost first.
typedef struct OpenFile {
  const struct OpenFile *includer;
  size_t depth;
  struct stat identity;
} OpenFile;

static bool read_declarations(Module *module, Source source, OpenFile *file, Error *error);

static bool parameters(Parser *parser) {
  do {
    if (parser->token.kind != TOKEN_NAME)
      return unexpected_token(parser, "the name of a parameter");
    Token name = take_token(parser);
    uint32_t position = interner_count(&parser->parameters);
    if (intern(&parser->parameters, name.start, name.length) != position)
      return syntax_error(parser, name.start, "two parameters are called '%.*s'", (int)name.length,
                          name.start);
  } while (accept_token(parser, TOKEN_COMMA));
  return expect_token(parser, TOKEN_CLOSE);
}

static bool definition(Parser *parser) {
  if (parser->token.kind != TOKEN_NAME)
    return unexpected_token(parser, "a name");
  parser->defining = take_token(parser);
  if ((accept_token(parser, TOKEN_OPEN) && !parameters(parser)) || !expect_token(parser, TOKEN_IS))
    return false;
  Program body = read_program(parser);
  if (body == NO_PROGRAM)
    return false;
  Module *module = parser->module;
  uint32_t name = intern(&module->names, parser->defining.start, parser->defining.length);
  *interned_note(&module->names, name) = (uint32_t)module->definitions.count;
  PUSH(module->definitions, (Definition){body, interner_count(&parser->parameters)});
  interner_release(&parser->parameters);
  parser->defining = (Token){0};
  return true;
}

static bool relation(Parser *parser, CheckRelation *result) {
  switch (parser->token.kind) {
  case TOKEN_EQUAL: *result = CHECK_EQUAL; break;
  case TOKEN_UNEQUAL: *result = CHECK_UNEQUAL; break;
  case TOKEN_AT_MOST: *result = CHECK_AT_MOST; break;
  case TOKEN_BELOW: *result = CHECK_BELOW; break;
  default: return unexpected_token(parser, "'==', '!==', '<=' or '<'");
  }
  take_token(parser);
  return true;
}

static bool side(Parser *parser, Program *program, char **text) {
  const char *start = parser->token.start;
  *program = read_program(parser);
  if (*program != NO_PROGRAM)
    *text = tokens_on_one_line(start, parser->taken_to);
  return *program != NO_PROGRAM;
}

static bool ignored_fields(Parser *parser, FieldSet *ignored) {
  Fields *fields = parser->module->programs->fields;
  do {
    Field field = 0;
    if (!read_field(parser, &field))
      return false;
    *ignored = set_union(fields, *ignored, set_of(fields, field));
  } while (accept_token(parser, TOKEN_COMMA));
  return true;
}

static void check_release(Check *check) {
  free(check->left_text);
  free(check->right_text);
}

static bool check(Parser *parser, const OpenFile *file) {
  Check claim = {.line = position_of(parser, parser->taken_to).line};
  bool read = side(parser, &claim.left, &claim.left_text) && relation(parser, &claim.relation) &&
              side(parser, &claim.right, &claim.right_text) &&
              (!accept_token(parser, TOKEN_IGNORING) || ignored_fields(parser, &claim.ignored));
  // An included file gives its definitions only.
  if (read && !file->includer)
    PUSH(parser->module->checks, claim);
  else
    check_release(&claim);
  return read;
}

static char *path_beside(const char *includer, Token string) {
  const char *name = string.start + 1;
  int length = (int)string.length - 2;
  const char *slash = strrchr(includer, '/');
  if (*name == '/' || !slash)
    return format_string("%s%.*s", length == 1 && *name == '-' ? "./" : "", length, name);
  return format_string("%.*s/%.*s", (int)(slash - includer), includer, length, name);
}

static bool may_include(Module *module, const char *path, OpenFile *file, Error *error) {
  if (file->depth > DEEPEST_INCLUDE)
    return bad_input(error, "includes nest deeper than the limit of %d", DEEPEST_INCLUDE);
  if (++module->includes > MOST_INCLUDES)
    return bad_input(error, "there are more includes than the limit of %d", MOST_INCLUDES);
  if (stat(path, &file->identity) != 0)
    return true; // reading it will say why
  if (!S_ISREG(file->identity.st_mode))
    return bad_input(error, "'%s' is not a regular file", path);
  for (const OpenFile *outer = file->includer; outer; outer = outer->includer)
    if (outer->identity.st_dev == file->identity.st_dev && outer->identity.st_ino == file->identity.st_ino)
      return bad_input(error, "the includes form a cycle: '%s' is already being read", path);
  return true;
}

static bool include(Parser *parser, const OpenFile *includer) {
  if (parser->token.kind != TOKEN_STRING)
    return unexpected_token(parser, "a path in double quotes");
  Token string = take_token(parser);
  char *path = path_beside(parser->source.path, string);
  intern(&parser->module->included_paths, path, strlen(path));
  OpenFile file = {.includer = includer, .depth = includer->depth + 1};
  Bytes text = {0};
  Error *error = parser->error;
  bool done = may_include(parser->module, path, &file, error) && read_input(path, &text, error) &&
                      decode_text(path, &text, error)
                  ? read_declarations(parser->module, (Source){path, (const char *)text.items}, &file, error)
                  : locate_error(error, parser->source, string.start);
  RELEASE(text);
  free(path);
  return done;
}

static bool declaration(Parser *parser, OpenFile *file) {
  if (accept_token(parser, TOKEN_LET))
    return definition(parser);
  if (accept_token(parser, TOKEN_CHECK))
    return check(parser, file);
  if (accept_token(parser, TOKEN_INCLUDE))
    return include(parser, file);
  return unexpected_token(parser, "'let', 'check' or 'include'");
}

static bool read_declarations(Module *module, Source source, OpenFile *file, Error *error) {
  Parser parser = parser_start(module, source, error);
  bool done = true;
  while (done && parser.token.kind != TOKEN_END)
    done = declaration(&parser, file);
  parser_release(&parser);
  return done;
}

bool parse_module(Module *module, const char *path, const char *text, Error *error) {
  OpenFile file = {0};
  if (stat(path, &file.identity) != 0)
    file.identity = (struct stat){0}; // standard input, which no include can name
  return read_declarations(module, (Source){path, text}, &file, error);
}

bool parse_program(Module *module, const char *origin, const char *text, Program *program, Error *error) {
  Parser parser = parser_start(module, (Source){origin, text}, error);
  *program = read_program(&parser);
  bool done = *program != NO_PROGRAM &&
              (parser.token.kind == TOKEN_END || unexpected_token(&parser, "the end of the program"));
  parser_release(&parser);
  return done;
}

void module_release(Module *module) {
  interner_release(&module->names);
  interner_release(&module->included_paths);
  RELEASE(module->definitions);
  FOR_EACH (claim, module->checks)
    check_release(claim);
  RELEASE(module->checks);
}
