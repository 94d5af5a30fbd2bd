// The views of the documents of `run`, `compare` and `check`.
#pragma once

#include "master/report/document.h"

void write_run_text(const Json *document, FILE *out);
void write_comparison_text(const Json *document, FILE *out);
void write_checks_text(const Json *document, FILE *out);

// For write_csv(). The caller frees them.
Json *run_rows(const Json *document);
Json *comparison_rows(const Json *document);
Json *check_rows(const Json *document);
