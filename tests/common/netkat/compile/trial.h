// Holds the compiler against the interpreter, on one program and under random settings.
#pragma once

#include "common/netkat/compile/compiler.h"
#include "tests/support/interpreter.h"
#include "tests/support/random.h"

// The seed chooses the live fields, the precision, the order of the fields, where jobs run, and the
// inputs. Returns NULL if all is well, or else a description, which the caller frees.
char *find_disagreement(Programs *programs, Program program, uint64_t seed);

// Fails the test with the least program that it can find on which the two still disagree.
void assert_compiles_rightly(Programs *programs, Program program, uint64_t seed);

// The last definition of `text`, which must parse.
Program parse_last_definition(Programs *programs, const char *text);

// The caller frees it.
char *program_text(const Programs *programs, Program program);

FieldSet random_fields(Programs *programs, Random *random);
Packet packet_after(Interpreter *interpreter, const Diagrams *diagrams, Packet packet, Action action);
