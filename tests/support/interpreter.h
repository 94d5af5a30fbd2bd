// The language's meaning, by brute force: whole packets, exact weights, and no cleverness. It shares no
// logic with the compiler or the solver.
#pragma once

#include "common/base/memo.h"
#include "common/netkat/lang/program.h"

// Equal packets have equal handles, and so have equal distributions.
typedef uint32_t Packet;
typedef uint32_t Distribution;

typedef struct {
  Packet packet;
  Rational weight;
} Share;

// By rising packet, with positive weights. The mass that is missing is dropped.
typedef struct {
  const Share *items;
  size_t count;
} Shares;

typedef VECTOR(Share) Pile;

// Set `programs`, which must have all its fields by now, and zero the rest.
typedef struct {
  const Programs *programs;
  Interner packets, distributions;
  Memo results, loop_results;
} Interpreter;

void interpreter_release(Interpreter *interpreter);

// The packet whose fields are all 0.
Packet blank_packet(Interpreter *interpreter);
Packet packet_with(Interpreter *interpreter, Packet packet, Field field, Value value);
// Sets the other fields to 0.
Packet packet_keeping(Interpreter *interpreter, Packet packet, FieldSet kept);
Value packet_value(const Interpreter *interpreter, Packet packet, Field field);

// Adds up the shares of each packet, and releases the pile.
Distribution distribution_from(Interpreter *interpreter, Pile *pile);
Distribution distribution_keeping(Interpreter *interpreter, Distribution distribution, FieldSet kept);
Shares shares_of(const Interpreter *interpreter, Distribution distribution);
Rational weight_of(const Interpreter *interpreter, Distribution distribution, Packet packet);

Distribution interpret(Interpreter *interpreter, Program program, Packet input);
