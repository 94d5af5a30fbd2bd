// The forwardings of some switches, as the protobuf message pnk.Forwardings. Their numbers go by value, so an
// edit elsewhere in the network leaves the bytes as they were.
#pragma once

#include "common/base/error.h"
#include "common/netkat/model/forwarding.h"

// A zeroed one is empty.
typedef struct {
  Interner keys;
  Handles of_switch; // among the keys
} ForwardingList;

static inline void list_forwarding(ForwardingList *list, const Forwarding *forwarding) {
  PUSH(list->of_switch, intern(&list->keys, forwarding->key.items, forwarding->key.count * sizeof(uint32_t)));
}

// Overwrites a forwarding with that of one of the list's switches.
void listed_forwarding(const ForwardingList *list, size_t index, Forwarding *forwarding);

void forwarding_list_release(ForwardingList *list);

// Appends to `out`.
void encode_forwardings(const ForwardingList *list, const Rationals *numbers, Bytes *out);

// Fills an empty list with `count` switches, and adds to the numbers.
bool decode_forwardings(const Bytes *bytes, size_t count, Rationals *numbers, ForwardingList *list,
                        Error *error);
