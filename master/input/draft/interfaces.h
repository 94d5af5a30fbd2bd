// How routers spell the names of their interfaces.
#pragma once

#include <stdbool.h>

// As "eth1", "Gi0/0", "ge-0/0/1" and "1/1/2" are, and "1" and "core1" are not.
bool looks_like_interface(const char *name);

// For the interface of a bundle, such as "Po1", "ae1.0" or "Bundle-Ether1": what follows its letters. Else
// NULL.
const char *number_of_bundle(const char *name);
