// A system has one right-hand side for each exit, and its transpose has one for each wanted state. Where
// few states are wanted and they reach many exits, the transpose is far less work.
#pragma once

#include "common/markov/components.h"

// The transpose has the same states, then one for each exit. Its exit i stands for the i-th wanted state.
typedef struct {
  Rows rows;
  Handles wanted; // the states that stand for exits
  Rows solution;  // a row for each of them, which the caller adds
} Transpose;

bool transposing_pays(const Components *components, States wanted);

// Covers the states in `components`, and no others.
Transpose transpose_system(const Rows *rows, const Components *components, States wanted);

// Turns the transpose's solution into a row for each of `count` wanted states, and releases the transpose.
void transpose_finish(Transpose *transpose, size_t count, Rows *solution);
