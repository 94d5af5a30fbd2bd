// Finds what a database has and the model lacks, and warns of it.
#pragma once

#include "master/input/lsdb/capture.h"

// Looks for the words of segment routing and traffic engineering in a line or a JSON key of the last LSA.
void remark_on_words(Capture *capture, Slice text, uint32_t line);

// For what the last LSA's type and ID say. `length` is in bytes, or 0.
void remark_on_type(Capture *capture, uint32_t length);

// The first line of that kind in an LSA that counts, or 0.
uint32_t first_remark(const Capture *capture, RemarkKind kind);

void warn_of_remarks(const Capture *capture, const Intake *intake);
