// The part of a switch's program that draws its links up or down and picks a port. For two best links:
//
//   failures    (up1<-0 +[p] up1<-1); (up2<-0 +[q] up2<-1)
//   routing     pick { up1=1 -> pt<-1, up2=1 -> pt<-2 }
//   link_is_up  case pt=1 then up1=1 else case pt=2 then up2=1 else skip
#pragma once

#include "common/netkat/lang/fields.h"
#include "common/netkat/lang/program.h"
#include "common/netkat/model/forwarding.h"

typedef struct {
  Program failures, routing, link_is_up;
  Program whole; // those three in a row
} PortChoice;

// What the program calls the link in one slot.
typedef struct {
  uint32_t port;
  Field flag;    // unused if it cannot fail
  Rational fail; // in the programs' table
} LinkName;

typedef struct {
  Programs *programs;
  const Rationals *numbers; // of the forwardings
  uint32_t max_failures;
  Program count_failure; // adds 1 to `seen`; SKIP where there is no bound
} PortChooser;

// Names the fields that every model has. `programs` is new, or holds only other models.
PortChooser port_chooser(Programs *programs, const Rationals *numbers, uint32_t max_failures);

Field link_flag(Programs *programs, uint32_t number);

// `arrival_ports` has the value of `pt` for each of the forwarding's ArrivalTiers.
PortChoice make_port_choice(const PortChooser *chooser, const Forwarding *forwarding, const LinkName *links,
                            const uint32_t *arrival_ports);

// One of the forwardings' numbers, in the programs' table.
Rational in_programs(const PortChooser *chooser, Rational number);
