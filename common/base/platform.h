// What a rank may assume about where it runs. It usually has a process to itself, but under
// scripts/simulate every rank is a coroutine of one SimGrid process.
#pragma once

#include <stdbool.h>

// If not, the rank leaves alone whatever belongs to the process as a whole: it starts no thread or child,
// handles no signal, sets no limit on stack or memory, and neither trims the heap nor judges by its size.
bool platform_owns_process(void);

// Ends this rank alone, as exit() would.
_Noreturn void platform_exit(int status);

// The same for a rank that is out of memory: nothing more is run, as with _exit().
_Noreturn void platform_exit_at_once(int status);
