// Gets a round's input to the workers that lack it.
#pragma once

#include "worker/channel.h"

// The seconds that sending so many bytes to one rank takes.
double transfer_seconds(size_t bytes);

// The ranks have no batch. The input is lent to the channel.
void broadcast_input(Channel *channel, Bytes input, const Handles *ranks);
