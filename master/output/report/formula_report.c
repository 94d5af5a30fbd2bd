#include "master/output/report/formula_report.h"

#include "common/base/numeral.h"
#include "master/output/report/number_text.h"
#include "master/output/report/text.h"

#include <string.h>

enum { LONGEST_SHOWN_FORMULA = 300, LONGEST_LEADING_FRACTION = 24, LEADING_DIGITS = 9 };

// The lowest term of the series at 0, for a function that is not 0.
typedef struct {
  mpq_srcptr coefficient;
  int64_t degree;
} LeadingTerm;

static LeadingTerm leading_term(const RationalFunction *function) {
  size_t degree = lowest_degree(&function->numerator);
  return (LeadingTerm){&function->numerator.items[degree],
                       (int64_t)degree - (int64_t)lowest_degree(&function->denominator)};
}

static void write_term(const char *magnitude, const char *variable, int64_t degree, FILE *out) {
  if (!degree || strcmp(magnitude, "1") != 0)
    fprintf(out, "%s%s", magnitude, degree ? " " : "");
  if (degree)
    fputs(variable, out);
  if (degree && degree != 1)
    fprintf(out, "^%lld", (long long)degree);
}

static size_t count_terms(const Polynomial *polynomial) {
  size_t count = 0;
  FOR_EACH (coefficient, *polynomial)
    count += mpq_sgn(coefficient) != 0;
  return count;
}

static void write_polynomial(const Polynomial *polynomial, const char *variable, bool is_operand, FILE *out) {
  bool has_parentheses = is_operand && count_terms(polynomial) > 1;
  fputs(has_parentheses ? "(" : "", out);
  for (size_t first = lowest_degree(polynomial), degree = first; degree < polynomial->count; degree++) {
    int sign = mpq_sgn(&polynomial->items[degree]);
    if (!sign)
      continue;
    char *text = format_fraction(&polynomial->items[degree]);
    fputs(degree > first ? (sign < 0 ? " - " : " + ") : (sign < 0 ? "-" : ""), out);
    write_term(text + (sign < 0), variable, (int64_t)degree, out);
    free(text);
  }
  fputs(has_parentheses ? ")" : "", out);
}

// NULL if it is long. The caller frees it.
static char *whole_text(const RationalFunction *function, const char *variable) {
  if (count_terms(&function->numerator) + count_terms(&function->denominator) > LONGEST_SHOWN_FORMULA / 4)
    return NULL;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  bool is_ratio = function->denominator.count > 1;
  write_polynomial(&function->numerator, variable, is_ratio, out);
  if (is_ratio) {
    fputs(" / ", out);
    write_polynomial(&function->denominator, variable, true, out);
  }
  close_memory_stream(out);
  if (size <= LONGEST_SHOWN_FORMULA)
    return text;
  free(text);
  return NULL;
}

char *leading_term_text(const Formulas *formulas, size_t index) {
  const RationalFunction *function = formulas->list.items[index].function;
  if (!function->numerator.count)
    return copy_string("0");
  LeadingTerm term = leading_term(function);
  char *coefficient = format_fraction(term.coefficient), *text = NULL;
  if (strlen(coefficient) > LONGEST_LEADING_FRACTION) {
    free(coefficient);
    coefficient = format_decimal(term.coefficient, LEADING_DIGITS);
  }
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  write_term(coefficient, formulas->variable, term.degree, out);
  close_memory_stream(out);
  free(coefficient);
  return text;
}

static Number limit_of(const Formulas *formulas, const ShownFormula *formula) {
  return number_from_rational(formulas->rationals, formula->limit, APPROXIMATE);
}

static void write_rest(const Formulas *formulas, const RationalFunction *function, FILE *out) {
  char *whole = whole_text(function, formulas->variable);
  if (whole)
    fprintf(out, "%*s = %s\n", (int)strlen(formulas->quantity), "", whole);
  else if (function->denominator.count > 1)
    fprintf(out, "The whole formula has degree %zu over %zu; --json gives it.\n",
            function->numerator.count - 1, function->denominator.count - 1);
  else
    fprintf(out, "The whole formula has degree %zu; --json gives it.\n", function->numerator.count - 1);
  free(whole);
}

void write_formula(const Formulas *formulas, size_t index, FILE *out) {
  if (!formulas->list.count)
    return;
  const ShownFormula *formula = &formulas->list.items[index];
  const RationalFunction *function = formula->function;
  bool has_more = count_terms(&function->numerator) > 1 || count_terms(&function->denominator) > 1;
  char *leading = leading_term_text(formulas, index);
  fprintf(out, "%s = %s%s\n", formulas->quantity, leading, has_more ? " + ..." : "");
  free(leading);
  if (has_more)
    write_rest(formulas, function, out);
  if (formula->limit != NO_RATIONAL)
    fprintf(out, "It reaches %s at %s = %s.\n", formulas->level_text, formulas->variable,
            number_for_people(limit_of(formulas, formula)).text);
  else if (formulas->level_text)
    fprintf(out, "It stays below %s for every %s up to 1.\n", formulas->level_text, formulas->variable);
}

void write_titled_formulas(const Formulas *formulas, FILE *out) {
  for (size_t i = 0; i < formulas->list.count; i++) {
    fputs(i ? "\n" : "", out);
    write_printable(formulas->list.items[i].title, out);
    fputs(":\n", out);
    write_formula(formulas, i, out);
  }
}

static void put_fraction(Writer *writer, const char *key, mpq_srcptr fraction) {
  char *text = format_fraction(fraction);
  put_text(writer, key, text);
  free(text);
}

static void put_polynomial(Writer *writer, const char *key, const Polynomial *polynomial) {
  begin_array(writer, key);
  FOR_EACH (coefficient, *polynomial)
    put_fraction(writer, NULL, coefficient);
  if (!polynomial->count)
    put_text(writer, NULL, "0");
  end_array(writer);
}

void put_formula(Writer *writer, const Formulas *formulas, size_t index) {
  if (!formulas->list.count)
    return;
  const ShownFormula *formula = &formulas->list.items[index];
  begin_object(writer, "formula");
  put_polynomial(writer, "numerator", &formula->function->numerator);
  put_polynomial(writer, "denominator", &formula->function->denominator);
  if (formula->function->numerator.count) {
    LeadingTerm term = leading_term(formula->function);
    begin_object(writer, "leading");
    put_fraction(writer, "coefficient", term.coefficient);
    put_integer(writer, "degree", term.degree);
    end_object(writer);
  } else {
    put_null(writer, "leading");
  }
  if (formula->limit == NO_RATIONAL)
    put_null(writer, "limit");
  else
    put_number(writer, "limit", limit_of(formulas, formula));
  end_object(writer);
}

void formulas_release(Formulas *formulas) {
  FOR_EACH (formula, formulas->list)
    free(formula->title);
  RELEASE(formulas->list);
  rationals_free(formulas->rationals);
}
