// Puts a path's steps and guards in an order in which few fields matter at any one time. Each test is
// moved up to just after the last step that can change its outcome, so a flag is drawn, counted and
// forgotten: `coin1; coin2; up1=1; up2=1` becomes `coin1; up1=1; coin2; up2=1`.
#pragma once

#include "common/netkat/compile/context.h"

// `needed[arm]` holds the fields that the arm's continuation reads. The events' diagrams are left to the
// caller.
Timeline timeline_of(Compiler *compiler, const Draw *draw, Path path, const FieldSet *needed);
