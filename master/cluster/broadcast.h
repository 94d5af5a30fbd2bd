// Gets a round's input to the workers that lack it.
#pragma once

#include "worker/channel.h"

// The seconds that sending so many bytes to one rank takes, and the most that it should on a slow network.
double transfer_seconds(size_t bytes);
double slowest_transfer_seconds(size_t bytes);

// The ranks have no batch. The input is lent to the channel. Returns the seconds after which each should have
// it, even if a rank that was to pass it on has failed to.
double broadcast_input(Channel *channel, Bytes input, const Handles *ranks);
