#include "master/output/planning/peak_phrases.h"

#include "master/output/report/text.h"

Numeral peak_text(const LoadResult *result, mpq_srcptr peak) {
  Rational number = rational_intern(result->answer.rationals, peak);
  return result->question.capacities.count ? utilisation_text(result, number) : volume_text(result, number);
}

char *occasion_text(const LoadResult *result, IndexList cause, uint32_t period) {
  char *risks = cause_text(&result->question, cause);
  const char *name = period_name(result, period);
  char *text =
      format_string("%s%s%s%s%s", cause.count ? " when " : " with nothing failed", cause.count ? risks : "",
                    !cause.count       ? ""
                    : cause.count == 1 ? " fails"
                                       : " fail",
                    name ? ", in " : "", name ? name : "");
  free(risks);
  return text;
}

Numeral usage_text(const LoadResult *result, Usage usage) {
  return peak_text(result, rational_value(result->answer.rationals, peak_of_usage(&result->question, usage)));
}

void write_fullest_link(const LoadResult *result, FILE *out) {
  const LinkLoad *fullest = result->answer.links;
  if (!result->answer.link_count || fullest->worst.load == RATIONAL_ZERO)
    return;
  char *link = link_text(result->question.topology, fullest->link, false);
  char *occasion = occasion_text(result, fullest->cause, fullest->period);
  write_line(out, "The fullest link is then %s, at %s%s.", link, usage_text(result, fullest->worst).text,
             occasion);
  free(occasion);
  free(link);
}
