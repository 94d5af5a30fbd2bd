// The titles and values that say whether a link or a switch carries traffic.
#pragma once

#include <stdbool.h>

// As "Status", `oper_state`, `enabled` and `disabled` are.
bool is_status_title(const char *title);

typedef enum {
  SERVICE_IN,
  SERVICE_OUT,
  SERVICE_UNCLEAR, // a word that we do not know, which may be no status at all
} Service;

Service service_of(const char *title, const char *value);

// As "Type", `side_a_type` and Graphviz's `style` are.
bool is_kind_title(const char *title);

// Whether a cable of this kind, or at a port of this name, carries no data: "Power", `dcim.consoleport`.
bool is_idle_kind(const char *value);
bool is_idle_port(const char *name);
