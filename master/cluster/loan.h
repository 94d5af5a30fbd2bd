// An encoded input, which must outlast its round for as long as some worker has yet to receive it.
#pragma once

#include "common/base/vector.h"

typedef struct {
  Bytes bytes;
  size_t holders;
} Loan;

// Takes over the bytes. The caller is the first holder.
static inline Loan *loan_new(Bytes bytes) { return copy_array(&(Loan){bytes, 1}, 1, sizeof(Loan)); }

// Lets go of what `*held` is, if anything, and holds `loan` instead, which may be NULL.
static inline void loan_hold(Loan **held, Loan *loan) {
  if (loan)
    loan->holders++;
  if (*held && !--(*held)->holders) {
    RELEASE((*held)->bytes);
    free(*held);
  }
  *held = loan;
}
