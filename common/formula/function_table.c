#include "common/formula/function_table.h"

#include "common/formula/flint.h"

typedef fmpz_poly_q_struct Ratio;
typedef void Operation(Ratio *result, const Ratio *a, const Ratio *b);

struct FunctionTable {
  VECTOR(Ratio) functions;
};

static Ratio *at(const FunctionTable *table, Function function) { return &table->functions.items[function]; }

static Function add_function(FunctionTable *table) {
  PUSH(table->functions, {0});
  flint.fmpz_poly_q_init(&LAST(table->functions));
  return (Function)table->functions.count - 1;
}

FunctionTable *function_table_new(Error *error) {
  if (!load_flint(error))
    return NULL;
  FunctionTable *table = allocate_zeroed(1, sizeof *table);
  for (Function function = FUNCTION_ZERO; function <= FUNCTION_P; function++)
    add_function(table);
  fmpz one = 1;
  flint.fmpz_poly_set_coeff_fmpz(at(table, FUNCTION_ONE)->num, 0, &one);
  flint.fmpz_poly_set_coeff_fmpz(at(table, FUNCTION_P)->num, 1, &one);
  return table;
}

void function_table_free(FunctionTable *table) {
  if (!table)
    return;
  FOR_EACH (function, table->functions)
    flint.fmpz_poly_q_clear(function);
  RELEASE(table->functions);
  free(table);
}

static void set_fraction(Ratio *ratio, mpq_srcptr fraction) {
  set_coefficient(ratio->num, 0, mpq_numref(fraction));
  set_coefficient(ratio->den, 0, mpq_denref(fraction));
}

Function function_of_fraction(FunctionTable *table, mpq_srcptr fraction) {
  Function function = add_function(table);
  set_fraction(at(table, function), fraction);
  return function;
}

static Function apply(FunctionTable *table, Operation *operation, Function a, Function b) {
  Function result = add_function(table);
  operation(at(table, result), at(table, a), at(table, b));
  return result;
}

Function function_sum(FunctionTable *table, Function a, Function b) {
  return apply(table, flint.fmpz_poly_q_add, a, b);
}

Function function_difference(FunctionTable *table, Function a, Function b) {
  return apply(table, flint.fmpz_poly_q_sub, a, b);
}

Function function_product(FunctionTable *table, Function a, Function b) {
  return apply(table, flint.fmpz_poly_q_mul, a, b);
}

Function function_ratio(FunctionTable *table, Function a, Function divisor) {
  return apply(table, flint.fmpz_poly_q_div, a, divisor);
}

Function function_power(FunctionTable *table, Function base, int64_t exponent) {
  Function result = add_function(table);
  flint.fmpz_poly_q_pow(at(table, result), at(table, base), (ulong)(exponent < 0 ? -exponent : exponent));
  if (exponent < 0)
    flint.fmpz_poly_q_inv(at(table, result), at(table, result));
  return result;
}

void run_circuit_on_functions(FunctionTable *table, const Circuit *circuit, const Rationals *rationals,
                              const Function *inputs, Handles *outputs) {
  Ratio *registers = allocate(circuit->register_count + 1, sizeof *registers);
  Ratio *product = registers + circuit->register_count;
  for (Ratio *ratio = registers; ratio <= product; ratio++)
    flint.fmpz_poly_q_init(ratio);
  for (size_t i = 0; i < circuit->input_count; i++)
    flint.fmpz_poly_q_set(registers + i, at(table, inputs[i]));
  for (size_t i = 0; i < circuit->fractions.count; i++)
    set_fraction(registers + circuit->input_count + i,
                 rational_value(rationals, circuit->fractions.items[i]));
  FOR_EACH (step, circuit->code) {
    flint.fmpz_poly_q_mul(product, registers + step->a, registers + step->b);
    flint.fmpz_poly_q_add(registers + step->result, product, registers + step->c);
  }
  FOR_EACH (output, circuit->outputs) {
    PUSH(*outputs, add_function(table));
    flint.fmpz_poly_q_set(&LAST(table->functions), registers + *output);
  }
  for (Ratio *ratio = registers; ratio <= product; ratio++)
    flint.fmpz_poly_q_clear(ratio);
  free(registers);
}

bool is_polynomial(const FunctionTable *table, Function function) {
  return at(table, function)->den->length == 1;
}

Function common_denominator(FunctionTable *table, const Function *functions, size_t count) {
  Function result = add_function(table);
  fmpz_poly_struct *multiple = at(table, result)->num;
  flint.fmpz_poly_set_ui(multiple, 1);
  for (size_t i = 0; i < count; i++)
    flint.fmpz_poly_lcm(multiple, multiple, at(table, functions[i])->den);
  return result;
}

Polynomial polynomial_of(const FunctionTable *table, Function function) {
  const Ratio *ratio = at(table, function);
  Polynomial polynomial = {0};
  for (slong i = 0; i < ratio->num->length; i++) {
    mpq_ptr coefficient = add_coefficient(&polynomial);
    flint.fmpz_get_mpz(mpq_numref(coefficient), ratio->num->coeffs + i);
    flint.fmpz_get_mpz(mpq_denref(coefficient), ratio->den->coeffs);
    mpq_canonicalize(coefficient);
  }
  return polynomial;
}
