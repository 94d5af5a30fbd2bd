// The views of the documents of `analyze` and `resilience`.
#pragma once

#include "master/report/document.h"

void write_delivery_text(const Json *document, FILE *out);
void write_resilience_text(const Json *document, FILE *out);

// One line that says which analysis a result is. The caller frees it.
char *title_of_result(const Json *result);

// For write_csv(). The caller frees them.
Json *delivery_rows(const Json *document);
Json *resilience_rows(const Json *document);
