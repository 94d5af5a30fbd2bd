// A wide choice that overwrites a field has the same outcomes whatever that field held. As a loop of one
// round it is a state of its own, which all those packets share: n of them need 2n transitions in place of
// n^2.
#pragma once

#include "common/netkat/lang/program.h"

// For a program with no `var`, after which the fields of `live` matter.
Program set_wide_draws_apart(Programs *programs, Program program, FieldSet live);
