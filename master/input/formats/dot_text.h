// Users' text as DOT strings, quotes included.
#pragma once

#include <stdio.h>

// For names and attribute names, in which only the quote has an escape.
void write_dot_name(const char *name, FILE *out);

// For labels, in which Graphviz would act on backslashes and entities.
void write_dot_label(const char *label, FILE *out);
