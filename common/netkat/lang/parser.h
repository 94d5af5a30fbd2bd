// Reads .pnk source into definitions and checks. Names, parameters and `for` are expanded as they are read.
#pragma once

#include "common/base/error.h"
#include "common/netkat/lang/lexer.h"
#include "common/netkat/lang/phrase.h"

enum { DEEPEST_NESTING = 10000, DEEPEST_INCLUDE = 64, MOST_INCLUDES = 10000, MOST_EXPANDED_PARTS = 20000000 };

typedef enum { CHECK_EQUAL, CHECK_UNEQUAL, CHECK_AT_MOST, CHECK_BELOW } CheckRelation;

typedef struct {
  Program left, right;
  CheckRelation relation;
  FieldSet ignored;
  size_t line;
  char *left_text, *right_text; // as written, on one line
} Check;

// Of a program, or of a constant, whose body is a number.
typedef struct {
  Phrase body;
  uint32_t name, parameter_count;
  bool is_constant;
} Definition;

typedef struct {
  uint32_t definition; // the latest, or NO_HANDLE
  uint32_t slot;       // while it is a parameter or a loop variable; else NO_HANDLE
  Field field;         // NO_FIELD until it is needed
  bool is_used_as_field;
} NameUse;

// Replaces the value of a constant.
typedef struct {
  const char *name, *value; // a number, which may start with `-`
} Setting;

typedef struct {
  const Setting *items;
  size_t count;
} Settings;

// The text of each included file. A module that is given them reads nothing from the disk.
typedef struct {
  Interner paths;
  Texts texts; // by path
} IncludedFiles;

typedef struct {
  Source source;
  const char *end;
} SourceExtent;

// Set `programs`, any of the next three, and zero the rest.
typedef struct {
  Programs *programs;
  Settings settings;
  const char *symbol; // the constant that is left open
  const IncludedFiles *given_files;
  IncludedFiles files; // those that it has read
  Interner names;
  VECTOR(NameUse) uses; // by name
  VECTOR(Definition) definitions;
  VECTOR(Check) checks;
  VECTOR(SourceExtent) sources;
  Arena forms;
  Interner calls;                  // a definition and its arguments; the note is the program
  size_t includes, expanded_parts; // so far, to hold against their limits
} Module;

// `text` is decoded, ends with a NUL, and must last as long as the module is parsed in. `path` is for
// messages, and the base of relative includes.
bool parse_module(Module *module, const char *path, const char *text, Error *error);

// One program in the module's scope, such as a command-line argument. `origin` is for messages.
bool parse_program(Module *module, const char *origin, const char *text, Program *program, Error *error);

// The latest, or NULL.
const Definition *find_definition(const Module *module, const char *name);

void included_files_release(IncludedFiles *files);
void module_release(Module *module);
