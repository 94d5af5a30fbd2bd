// A file as a list of declarations, with its checks and its includes.
#include "common/base/input.h"
#include "common/base/suggestion.h"
#include "common/netkat/lang/grammar_rules.h"

#include <string.h>
#include <sys/stat.h>

// The files being read, innermost first.
typedef struct OpenFile {
  const struct OpenFile *includer;
  size_t depth;
  struct stat identity;
} OpenFile;

static bool read_declarations(Module *module, Source source, OpenFile *file, Error *error);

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

static bool read_program(Parser *parser, Program *program) {
  Phrase phrase = cast(parser, read_phrase(parser), ROLE_PROGRAM);
  *program = phrase.kind == PHRASE_ERROR ? NO_PROGRAM : phrase.handle;
  return *program != NO_PROGRAM;
}

static bool side(Parser *parser, Program *program, char **text) {
  const char *start = parser->token.start;
  parser->is_at_top_of_check = true;
  if (read_program(parser, program))
    *text = tokens_on_one_line(start, parser->taken_to);
  parser->is_at_top_of_check = false;
  return *program != NO_PROGRAM;
}

static bool ignored_fields(Parser *parser, FieldSet *ignored) {
  Fields *fields = parser->module->programs->fields;
  do {
    if (!read_fields(parser))
      return false;
  } while (accept_token(parser, TOKEN_COMMA));
  while (parser->parts.count)
    *ignored = set_union(fields, *ignored, set_of(fields, POP(parser->parts).handle));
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
  if (module->given_files || stat(path, &file->identity) != 0)
    return true; // reading it will say why
  if (!S_ISREG(file->identity.st_mode))
    return bad_input(error, "'%s' is not a regular file", path);
  for (const OpenFile *outer = file->includer; outer; outer = outer->includer)
    if (outer->identity.st_dev == file->identity.st_dev && outer->identity.st_ino == file->identity.st_ino)
      return bad_input(error, "the includes form a cycle: '%s' is already being read", path);
  return true;
}

// A file is read once, and kept: the errors of a later expansion quote it.
static bool find_source(Module *module, const char *path, Source *source, Error *error) {
  const IncludedFiles *files = module->given_files ? module->given_files : &module->files;
  uint32_t known = interner_find(&files->paths, path, strlen(path));
  if (known == NO_HANDLE) {
    if (module->given_files)
      return bad_input(error, "'%s' was not sent with the program", path);
    Bytes text = {0};
    if (!read_input(path, &text, error) || !decode_text(path, &text, error))
      return RELEASE(text), false;
    known = intern(&module->files.paths, path, strlen(path));
    PUSH(module->files.texts, (char *)text.items);
  }
  *source = (Source){interned_bytes(&files->paths, known), files->texts.items[known]};
  return true;
}

static bool include(Parser *parser, const OpenFile *includer) {
  if (parser->token.kind != TOKEN_STRING)
    return unexpected_token(parser, "a path in double quotes");
  Token string = take_token(parser);
  char *path = path_beside(parser->source.path, string);
  OpenFile file = {.includer = includer, .depth = includer->depth + 1};
  Source source = {0};
  Error *error = parser->error;
  bool done =
      may_include(parser->module, path, &file, error) && find_source(parser->module, path, &source, error)
          ? read_declarations(parser->module, source, &file, error)
          : locate_error(error, parser->source, string.start);
  free(path);
  return done;
}

static bool declaration(Parser *parser, OpenFile *file) {
  if (accept_token(parser, TOKEN_LET))
    return read_definition(parser);
  if (accept_token(parser, TOKEN_CHECK))
    return check(parser, file);
  if (accept_token(parser, TOKEN_INCLUDE))
    return include(parser, file);
  if (is_word(parser->token, "const"))
    return take_token(parser), read_constant(parser);
  if (is_word(parser->token, "field"))
    return take_token(parser), read_field_declaration(parser);
  return unexpected_token(parser, "'let', 'const', 'field', 'check' or 'include'");
}

static bool read_declarations(Module *module, Source source, OpenFile *file, Error *error) {
  Parser parser = parser_start(module, source, error);
  bool done = true;
  while (done && parser.token.kind != TOKEN_END)
    done = declaration(&parser, file);
  parser_release(&parser);
  return done;
}

const Definition *find_definition(const Module *module, const char *name) {
  uint32_t known = interner_find(&module->names, name, strlen(name));
  uint32_t index = known == NO_HANDLE ? known : module->uses.items[known].definition;
  return index == NO_HANDLE ? NULL : &module->definitions.items[index];
}

static bool check_is_constant(const Module *module, const char *path, const char *name, Error *error) {
  Suggestion suggestion = {.wanted = name};
  FOR_EACH (definition, module->definitions) {
    const char *known = interned_bytes(&module->names, definition->name);
    if (definition->is_constant && strcmp(known, name) == 0)
      return true;
    if (definition->is_constant)
      suggestion_offer(&suggestion, known);
  }
  char *hint = suggestion_hint(&suggestion);
  bad_input(error, "%s has no line `const %s = ...`%s", path, name, hint);
  free(hint);
  return false;
}

bool parse_module(Module *module, const char *path, const char *text, Error *error) {
  OpenFile file = {0};
  if (stat(path, &file.identity) != 0)
    file.identity = (struct stat){0}; // standard input, which no include can name
  bool done = read_declarations(module, (Source){path, text}, &file, error);
  FOR_EACH (setting, module->settings)
    done = done && check_is_constant(module, path, setting->name, error);
  return done && (!module->symbol || check_is_constant(module, path, module->symbol, error));
}

bool parse_program(Module *module, const char *origin, const char *text, Program *program, Error *error) {
  Parser parser = parser_start(module, (Source){origin, text}, error);
  bool done = read_program(&parser, program) &&
              (parser.token.kind == TOKEN_END || unexpected_token(&parser, "the end of the program"));
  module->sources.count--; // nothing that is kept points into it
  parser_release(&parser);
  return done;
}

void included_files_release(IncludedFiles *files) {
  interner_release(&files->paths);
  texts_release(&files->texts);
}

void module_release(Module *module) {
  included_files_release(&module->files);
  interner_release(&module->names);
  RELEASE(module->uses);
  RELEASE(module->definitions);
  FOR_EACH (claim, module->checks)
    check_release(claim);
  RELEASE(module->checks);
  RELEASE(module->sources);
  arena_release(&module->forms);
  interner_release(&module->calls);
}
