// Reads .pnk source into definitions and checks. Names are expanded as they are read.
#pragma once

#include "common/base/error.h"
#include "common/netkat/lang/program.h"

enum { DEEPEST_NESTING = 10000, DEEPEST_INCLUDE = 64, MOST_INCLUDES = 10000, MOST_SUBSTITUTIONS = 10000000 };

typedef enum { CHECK_EQUAL, CHECK_UNEQUAL, CHECK_AT_MOST, CHECK_BELOW } CheckRelation;

typedef struct {
  Program left, right;
  CheckRelation relation;
  FieldSet ignored;
  size_t line;
  char *left_text, *right_text; // as written, on one line
} Check;

typedef struct {
  Program body;
  uint32_t parameter_count;
} Definition;

// Set `programs`, and zero the rest.
typedef struct {
  Programs *programs;
  Interner names; // each name's note is the index of its latest definition
  VECTOR(Definition) definitions;
  VECTOR(Check) checks;
  Interner included_paths;
  size_t includes, substitutions; // so far, to hold against their limits
} Module;

// `text` is decoded and ends with a NUL. `path` is for messages, and the base of relative includes.
bool parse_module(Module *module, const char *path, const char *text, Error *error);

// One program in the module's scope, such as a command-line argument. `origin` is for messages.
bool parse_program(Module *module, const char *origin, const char *text, Program *program, Error *error);

void module_release(Module *module);
