// The flags that `availability` and `load` share: what fails. Warnings are added
// to the network's.
#pragma once

#include "common/network/risks.h"
#include "master/commands/session.h"

// Reads --failing, --switch-fail and --groups. `cable_fail` is for the cables with no probability of their
// own.
bool read_risks(Session *session, Rational cable_fail, Risks *risks);

// These read a probability, and a number above 0. Without the flag, `number` stays as it is.
bool read_probability_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                           Error *error);
bool read_positive_flag(const Arguments *arguments, Flag flag, Rationals *table, Rational *number,
                        Error *error);

// What those are made from. It borrows the groups' probabilities from the network.
bool read_risk_parameters(Session *session, Rational cable_fail, RiskParameters *parameters);
