#pragma once

#include "master/network/draft.h"

// Checks the ports that the file gives, and numbers the rest. A host's own ports play no part.
bool number_ports(Draft *draft);
