// The reports of `run`, `compare` and `check`, for one answer or for those of a sweep.
#pragma once

#include "common/netkat/analysis/sweep_jobs.h"
#include "common/network/topology.h"
#include "master/output/report/formula_report.h"
#include "master/output/report/views.h"

typedef struct {
  const ProgramQuestion *question;
  const ProgramAnswer *answers; // by combination
  size_t count;
  const Formulas *formulas; // of `run`
  const Topology *topology; // NULL unless the sides of a comparison are schemes
  size_t failing_link_count;
} ProgramResult;

// Of a ProgramResult.
extern const Views RUN_VIEWS, COMPARISON_VIEWS, CHECKS_VIEWS;

bool claim_holds(const DecidedCheck *check);

// sweep_report.c: what the three share.

bool is_sweep(const ProgramResult *result);

// The member `constants`, in a sweep.
void put_constants(Writer *writer, const ProgramResult *result, size_t index);

// In a sweep, each answer gets a heading, or an object in `results`.
void write_each_answer(const ProgramResult *result, void (*write)(const ProgramResult *, size_t, FILE *),
                       FILE *out);
void put_each_answer(const ProgramResult *result, void (*put)(const ProgramResult *, size_t, Writer *),
                     Writer *json);
