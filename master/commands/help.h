#pragma once

#include "master/commands/catalogue.h"

#include <stdio.h>

// The overview if `command` is NULL. Shell completion reads the lines that list commands and flags.
void write_help(const Command *command, FILE *out);
