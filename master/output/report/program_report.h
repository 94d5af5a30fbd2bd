// The reports of `run`, `compare` and `check`.
#pragma once

#include "common/netkat/analysis/outputs.h"
#include "common/netkat/analysis/relation.h"
#include "common/netkat/lang/parser.h"
#include "master/output/report/views.h"

typedef struct {
  const Fields *fields;
  Distribution distribution;
} RunResult;

typedef struct {
  const Fields *fields;
  const char *left, *right; // as the user wrote them
  FieldSet ignored;
  Verdict verdict;
  const Topology *topology; // NULL unless the sides are schemes
  size_t failing_link_count;
} ComparisonResult;

typedef struct {
  const Check *check;
  bool holds;
  ComparisonResult comparison;
} CheckResult;

typedef struct {
  VECTOR(CheckResult) checks;
  size_t failed_count;
} ChecksResult;

extern const Views RUN_VIEWS, COMPARISON_VIEWS, CHECKS_VIEWS;
