// Formulas in reports.
#pragma once

#include "common/formula/rational_function.h"
#include "master/output/report/writer.h"

typedef struct {
  const RationalFunction *function;
  char *title;    // which result it belongs to; it may be empty
  Rational limit; // the least value of the variable at which it reaches the level, or NO_RATIONAL
} ShownFormula;

// Those of one command, by result. Zeroed, there are none.
typedef struct {
  const char *quantity, *variable; // "loss" and "p"
  const char *level_text;          // --loss-limit as it was given, or NULL
  Rationals *rationals;
  Rational level;
  VECTOR(ShownFormula) list;
} Formulas;

// Both do nothing if there are none. For people, the leading term comes first, and the rest only if it is
// short.
void write_formula(const Formulas *formulas, size_t index, FILE *out);
void put_formula(Writer *writer, const Formulas *formulas, size_t index);

// Each under its title.
void write_titled_formulas(const Formulas *formulas, FILE *out);

// "3 p^2", or "0". The caller frees it.
char *leading_term_text(const Formulas *formulas, size_t index);

void formulas_release(Formulas *formulas);
