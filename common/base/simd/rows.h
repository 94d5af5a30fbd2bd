// Rows of ROW_LANES distances or amounts, which take several registers. The including file has a header for
// one kind of register, and has defined ROW_LANES. Floats are treated lane by lane, so the width of a
// register changes no bit of a result.
#pragma once

enum { AMOUNT_REGISTERS = ROW_LANES / FLOAT_LANES };

#define FOR_EACH_REGISTER(i, size)                                                                           \
  _Pragma("GCC unroll 32") for (size_t(i) = 0; (i) < ROW_LANES * (size) / VECTOR_BYTES; (i)++)

typedef struct __attribute__((may_alias)) {
  Floats parts[AMOUNT_REGISTERS];
} Amounts;

KERNEL_INLINE Register *row_of(uint8_t *rows, size_t index, size_t size) {
  return (Register *)(rows + index * ROW_LANES * size);
}

KERNEL_INLINE void copy_row(Register *to, const Register *from, size_t size) {
  FOR_EACH_REGISTER (i, size)
    to[i] = from[i];
}

KERNEL_INLINE Amounts amounts_of(float value) {
  Amounts amounts;
  FOR_EACH_REGISTER (i, sizeof(float))
    amounts.parts[i] = (Floats){0} + value;
  return amounts;
}

KERNEL_INLINE Amounts amounts_in_lanes(const Amounts *amounts, LaneSet lanes) {
  Amounts kept;
  FOR_EACH_REGISTER (i, sizeof(float))
    kept.parts[i] = only_lanes(amounts->parts[i], lanes >> i * FLOAT_LANES);
  return kept;
}

KERNEL_INLINE void add_amounts(Amounts *sum, const Amounts *more) {
  FOR_EACH_REGISTER (i, sizeof(float))
    sum->parts[i] += more->parts[i];
}
