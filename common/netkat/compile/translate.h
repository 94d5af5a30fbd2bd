// The recursion over programs: a `case` holds sequences, which hold picks and loops, which hold cases. These
// functions call each other, and nothing else in this folder calls them but compiler.c.
//
// A failure is kept in the compiler. From then on they return meaningless diagrams quickly.
#pragma once

#include "common/netkat/compile/context.h"

// translate.c

// The diagram of `program` that records assignments to the `live` fields only. Memoised.
Fdd compile(Compiler *compiler, Program program, FieldSet live);

// `program`, and then `rest`.
Rest compile_before(Compiler *compiler, Program program, Rest rest);

// As compile(), but no further jobs are handed out.
Fdd compile_arm(Compiler *compiler, Job job);

// conditional.c

Fdd compile_predicate(Compiler *compiler, const ProgramNode *node);

// Each arm, and then `rest`.
Fdd compile_case(Compiler *compiler, const ProgramNode *node, Rest rest);

// As compile(), for the body of a loop. Of a wide table such as `case sw=i`, it may leave out the arms that
// no run from these partial packets reaches.
Fdd compile_reached_arms(Compiler *compiler, Program body, FieldSet live, const Handles *seeds);

// sequence.c

// Also `var`, `pick` and loops, which are compiled as part of a sequence.
Fdd compile_sequence(Compiler *compiler, Program program, Rest rest);

// pick.c

// If the last statement of the span holds a pick or a wide choice, takes it, and those before it that draw
// the flags, off the span and puts them in front of `rest`. Returns false, having done nothing, if the
// statement is no pick itself and is better compiled alone.
bool take_pick(Compiler *compiler, Span *span, Rest *rest);

// baseline.c

// Statements without loops, from the first to the last, and then `rest`.
Rest compose_in_order(Compiler *compiler, Span span, Rest rest);
