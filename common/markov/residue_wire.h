// A ResidueSystem, and lists of residues, as bytes.
#pragma once

#include "common/markov/residue.h"
#include "common/markov/residue_system.h"

void encode_residue_system(const ResidueSystem *system, mpz_srcptr multiple, Bytes *out);

// The system starts zeroed, and the caller releases it on error too.
bool decode_residue_system(const Bytes *bytes, ResidueSystem *system, mpz_ptr multiple, Error *error);

void encode_residues(const Residue *residues, size_t count, Bytes *out);

// They live in the arena. NULL unless there are exactly `count`.
const Residue *decode_residues(const Bytes *bytes, size_t count, Arena *arena, Error *error);
