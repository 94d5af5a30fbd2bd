#include "master/commands/formula_options.h"

#include "common/base/numeral.h"
#include "common/formula/threshold.h"
#include "master/output/drawing/plot.h"

#include <string.h>

bool read_formula_options(Session *session, Flag flag, const char *quantity, Formulas *formulas) {
  const char *level = flag_value(session, FLAG_LOSS_LIMIT);
  if (!flag_value(session, flag))
    return !level || bad_input(&session->error, "--loss-limit needs a formula: add %s", FLAGS[flag].name);
  *formulas = (Formulas){quantity, FLAGS[flag].value ? flag_value(session, flag) : "p", level,
                         rationals_new(), .level = NO_RATIONAL};
  return !level ||
         read_probability(formulas->rationals, level, strlen(level), &formulas->level, &session->error) ||
         error_prefix(&session->error, "--loss-limit: ");
}

bool can_plot(Session *session, size_t count) {
  return !flag_value(session, FLAG_DRAW) || count <= MOST_CURVES ||
         bad_input(&session->error, "--draw plots up to %d formulas, and the lists ask for %zu", MOST_CURVES,
                   count);
}

bool add_formula(Session *session, Formulas *formulas, const RationalFunction *function, char *title) {
  PUSH(formulas->list, {function, NULL, NO_RATIONAL});
  LAST(formulas->list).title = title;
  if (formulas->level == NO_RATIONAL)
    return true;
  mpq_t least;
  mpq_init(least);
  bool done =
      find_threshold(function, rational_value(formulas->rationals, formulas->level), least, &session->error);
  if (done && mpq_sgn(least) >= 0)
    LAST(formulas->list).limit = rational_intern(formulas->rationals, least);
  mpq_clear(least);
  return done;
}

bool plot_formulas(Session *session, const Formulas *formulas) {
  if (!flag_value(session, FLAG_DRAW))
    return true;
  cluster_set_phase(session->cluster, "drawing");
  return write_plot(formulas, flag_value(session, FLAG_DRAW), &session->error);
}

Rational new_probability(Rationals *rationals, bool is_near_one) {
  Rational first_new = rationals_count(rationals), probability = RATIONAL_ZERO;
  for (uint64_t parts = UINT64_MAX; probability < first_new; parts--)
    probability = rational_fraction(rationals, is_near_one ? parts - 1 : 1, parts);
  return probability;
}
