// What if: --down, --drain, --set and --with.
#pragma once

#include "master/commands/session.h"
#include "master/input/draft/options.h"

// Adds --set and --with to the options, whose `settings` the caller releases, and what the other two need
// read.
void add_change_options(const Session *session, NetworkOptions *options);

// Applies --down, --drain and the settings of groups to the network that has been read.
bool apply_changes(Session *session);
