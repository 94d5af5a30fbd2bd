// Turns the book of candidates into edits of the network, once all other changes are made.
#pragma once

#include "common/plan/question.h"
#include "master/input/network_input.h"

// A candidate that --down has made useless is left out, with a warning. The names are the network's.
bool list_plan_candidates(NetworkInput *network, const LoadQuestion *load, Rational default_capacity,
                          PlanCandidates *candidates, Error *error);

// For --down: the candidates in that group are down with it.
void take_down_candidates(NetworkInput *network, uint32_t group);
