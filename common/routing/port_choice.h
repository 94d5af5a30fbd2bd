// The part of a switch's program that draws its links up or down and picks a port. It does not say where
// the links lead, so switches with the same ports, probabilities and tiers share it.
#pragma once

#include "common/routing/atoms.h"
#include "common/routing/parameters.h"

typedef struct {
  Program failures, routing, link_is_up;
  Program whole; // those three in a row
} PortChoice;

typedef struct {
  Program count_failure; // SKIP where there is no bound
  VECTOR(PortChoice) distinct;
} PortChoices;

typedef struct PortChooser PortChooser;

// Names the link flags. What the chooser makes is listed in `choices`.
PortChooser *port_chooser_new(Atoms *atoms, Distances *distances, const ModelParameters *parameters,
                              PortChoices *choices);
void port_chooser_free(PortChooser *chooser);

Program port_choice_at(PortChooser *chooser, SwitchIndex here);

// `body` inside a `var` for each flag and counter that port choices use.
Program with_local_fields(const PortChooser *chooser, Program body);
