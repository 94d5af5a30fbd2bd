// Where failures can take a packet, whatever their probabilities: the graph that `resilience` searches.
#pragma once

#include "common/base/memo.h"
#include "common/netkat/model/parameters.h"

typedef struct {
  SwitchIndex at;
  SwitchIndex came_from; // NO_SWITCH unless it makes a difference
  uint32_t port;
  uint32_t phase; // the search's own, such as the failures so far; a step keeps it
  bool is_flagged;
} Packet;

typedef struct {
  LinkIndex link;
  Packet packet; // at its far end
} PacketStep;

typedef struct {
  uint32_t from, to;
} PacketMove;

typedef struct {
  const Topology *topology;
  const ModelParameters *parameters;
  Routes routes;
  Memo numbers;
  VECTOR(Packet) packets;   // by number
  VECTOR(PacketMove) moves; // those that the caller notes, for find_arriving()

  // Of the packet at hand.
  Packet packet;
  Tiers tiers;
  uint32_t tier_count;
  bool has_dead_links; // at its switch: links that are down whenever the bound allows

  // Of its latest draw.
  bool is_down[HIGHEST_DEGREE]; // by a link's position at the switch
  VECTOR(PacketStep) steps;     // none if the packet is dropped
} PacketSearch;

// Borrows its arguments, and ignores the parameters' bound unless it is 0.
void packet_search_init(PacketSearch *search, const RoutingGraph *graph, const ModelParameters *parameters);
void packet_search_release(PacketSearch *search);

// Packets that go on alike have the same number. They count up from 0.
uint32_t number_packet(PacketSearch *search, Packet packet);
// False if the switch is no ingress.
bool find_entering_packet(const PacketSearch *search, SwitchIndex at, Packet *packet);
bool has_arrived(const PacketSearch *search, Packet packet);

void take_packet(PacketSearch *search, Packet packet);
// Takes down the dead links and those of the first `tiers` tiers, in the order of their ports, until
// `allowed` are down. No other failure helps to lose a packet. Returns their number.
uint32_t draw_links(PacketSearch *search, uint32_t tiers, uint32_t allowed);

// By packet: whether the moves lead from it to the destination. The caller frees them.
bool *find_arriving(const PacketSearch *search);
