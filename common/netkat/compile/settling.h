// What is left of a program without loops once its packet is known. With x=2 and dst=5,
//
//   coins; pick { up1=1 and x < dst -> x <- x + 1, up2=1 and x > dst -> x <- x - 1 }
//
// is `coins; pick { up1=1 -> x<-3 }`, which the compiler can sum the flags out of, with no table over x and
// dst.
#pragma once

#include "common/netkat/lang/evaluation.h"

// The evaluator has the packet, and `known` are the fields that it gives.
Program settle(Evaluator *evaluator, Program program, FieldSet known);
