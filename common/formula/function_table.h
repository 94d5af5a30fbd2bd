// The weights of a chain as functions of p, behind handles.
#pragma once

#include "common/base/circuit.h"
#include "common/formula/rational_function.h"

typedef uint32_t Function;
enum { FUNCTION_ZERO, FUNCTION_ONE, FUNCTION_P };

typedef struct FunctionTable FunctionTable;

// NULL on error.
FunctionTable *function_table_new(Error *error);
void function_table_free(FunctionTable *table);

Function function_of_fraction(FunctionTable *table, mpq_srcptr fraction);

Function function_sum(FunctionTable *table, Function a, Function b);
Function function_difference(FunctionTable *table, Function a, Function b);
Function function_product(FunctionTable *table, Function a, Function b);
Function function_ratio(FunctionTable *table, Function a, Function divisor);
Function function_power(FunctionTable *table, Function base, int64_t exponent);

// Appends the circuit's outputs. `rationals` has its constants.
void run_circuit_on_functions(FunctionTable *table, const Circuit *circuit, const Rationals *rationals,
                              const Function *inputs, Handles *outputs);

// Whether its denominator is a number.
bool is_polynomial(const FunctionTable *table, Function function);

// The least polynomial that makes polynomials of them all.
Function common_denominator(FunctionTable *table, const Function *functions, size_t count);

// For a function that is one. The caller releases it.
Polynomial polynomial_of(const FunctionTable *table, Function function);
