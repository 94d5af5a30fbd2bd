// What a piece of source stands for. Internal to common/netkat/lang.
//
// A phrase that mentions no parameter and no loop variable is built as soon as it is read. Any other is
// *open*: it is kept as a form, and built when the variables have values.
#pragma once

#include "common/netkat/lang/program.h"

typedef enum {
  PHRASE_ERROR,
  PHRASE_ABSENT,     // a weight that is not given
  PHRASE_PROGRAM,    // `name`: that of the parameter whose argument it is, or NO_HANDLE
  PHRASE_INTEGER,    // spares the commonest numbers a place in a table
  PHRASE_EXPRESSION, // which may be a number too
  PHRASE_NAME,       // a field, or the program `handle` if that is not NO_PROGRAM
  PHRASE_FIELD,
  PHRASE_OPEN,
} PhraseKind;

// What the place of a phrase asks of it.
typedef enum {
  ROLE_ANY,
  ROLE_ARGUMENT,
  ROLE_FIELD,
  ROLE_NUMBER,  // which may read fields
  ROLE_INTEGER, // which may not
  ROLE_PROGRAM,
  ROLE_GUARD, // this and the rest are predicates
  ROLE_NOT_OPERAND,
  ROLE_AND_OPERAND,
  ROLE_OR_OPERAND,
} Role;

typedef struct {
  uint8_t kind, role; // the role is of an open phrase, and is checked once that is built
  uint32_t name;      // among the module's names
  union {
    uint32_t handle; // a Program, an Expression or a Field
    int64_t integer;
    const struct Form *form;
  };
  const char *start; // in its source
} Phrase;

#define NO_PHRASE ((Phrase){.kind = PHRASE_ERROR})

typedef enum {
  FORM_VARIABLE,    // detail: its slot
  FORM_REPETITION,  // detail: the slot of its variable; parts: from, to, and all that it repeats
  FORM_INDEX_RANGE, // parts: name, from, to. Like a repetition, it stands for any number of phrases
  FORM_CALL,        // detail: the definition; parts: the arguments
  FORM_INDEX,       // parts: name, index
  FORM_ARITHMETIC,  // detail: an ExpressionKind; parts: two numbers
  FORM_COMPARISON,  // detail: a TokenKind; parts: two sides
  FORM_ASSIGNMENT,  // parts: field, value
  FORM_COST,
  FORM_VAR,      // parts: fields, value, body
  FORM_COMPOUND, // detail: the ProgramKind of a `not`, an `or`, a sequence, a case or a loop; parts: as there
  FORM_FLIP,     // parts: program, probability, program
  FORM_CHOOSE,   // parts: program, weight, program, weight, ...
  FORM_PICK,     // parts: guard, program, weight, ..., otherwise
} FormKind;

// Both count from 1; a column is a character.
typedef struct {
  uint32_t line, column;
} Position;

typedef struct {
  const char *text;
  Position position;
} SourcePlace;

// A definition's parameters have the first slots, and each enclosing `for` has the next.
typedef struct Form {
  FormKind kind;
  uint32_t detail;
  uint32_t name;        // of a variable, or of that of a repetition
  uint32_t lowest_slot; // of the variables that it mentions
  SourcePlace place;
  const Phrase *parts;
  size_t count;
} Form;

static inline Phrase program_phrase(Program program, const char *start) {
  return (Phrase){program == NO_PROGRAM ? PHRASE_ERROR : PHRASE_PROGRAM, .name = NO_HANDLE, .handle = program,
                  .start = start};
}

static inline Phrase integer_phrase(int64_t integer, const char *start) {
  return (Phrase){PHRASE_INTEGER, .integer = integer, .start = start};
}

static inline Phrase expression_phrase(Expression expression, const char *start) {
  return (Phrase){PHRASE_EXPRESSION, .handle = expression, .start = start};
}
