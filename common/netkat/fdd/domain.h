// The values that some diagrams mention, by field. All other values of a field behave alike.
#pragma once

#include "common/netkat/fdd/fdd.h"

// By field, then by value, each once. The caller releases it.
typedef VECTOR(Binding) Domain;

typedef enum { TESTED_VALUES = 1, ASSIGNED_VALUES = 2, MENTIONED_VALUES = 3 } Mentions;

Domain domain_of(const Diagrams *diagrams, const Fdd *roots, size_t count, Mentions mentions);

// Those of one field.
Bindings domain_values(const Domain *domain, Field field);

bool domain_has(const Domain *domain, Field field, Value value);

// The least value that the domain lacks.
Value domain_fresh_value(const Domain *domain, Field field);
