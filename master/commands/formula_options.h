// What the commands with --symbolic or --symbolic-in share: --loss-limit, and the plot of --draw.
#pragma once

#include "master/commands/session.h"
#include "master/output/report/formula_report.h"

// `flag` is the one that asks for formulas, and `quantity` what they give, such as "loss". Without that flag,
// it only refuses --loss-limit. The caller releases the formulas, on error too.
bool read_formula_options(Session *session, Flag flag, const char *quantity, Formulas *formulas);

// Whether a picture can show so many. True if none is asked for.
bool can_plot(Session *session, size_t count);

// Borrows the function, takes over the title, and finds the limit.
bool add_formula(Session *session, Formulas *formulas, const RationalFunction *function, char *title);

// If --draw asks for it.
bool plot_formulas(Session *session, const Formulas *formulas);

// A probability that the table does not have yet, so that it can stand for p. It is close to 0, or close
// to 1.
Rational new_probability(Rationals *rationals, bool is_near_one);
