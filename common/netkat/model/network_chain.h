// The merged switches as the absorbing chain of `while sw!=D do hop`. A state is a switch, the leaf of its
// diagram that the packet has reached, and the packet's `seen` and `detour`. Each hop is one step.
#pragma once

#include "common/netkat/model/switch_compiler.h"

#define DELIVERY_EXIT (EXIT + 1)

// Builds what the ingresses of these switches reach, once every switch has its diagram. Replaces each switch
// by the state in which its packets start. The chain has the weights of `hops`, and adds to them.
Chain network_chain(SwitchCompiler *compiler, uint32_t *starts, size_t count);
