// The words that say which question an answer is about, and why it ended early.
#include "master/output/availability/report.h"
#include "master/output/report/study_report.h"
#include "master/output/report/table.h"

static Numeral rational_text(const Study *study, Rational number) {
  return number_for_people(number_from_rational(study->topology->rationals, number, study->precision));
}

static void write_switches(const Topology *topology, const char *words, SwitchSet switches, uint32_t prefix,
                           FILE *out) {
  if (!switches.count && !prefix)
    return;
  char *text = destination_text(topology, switches, prefix);
  fprintf(out, " %s %s", words, text);
  free(text);
}

char *title_of_task(const AvailabilityRequest *request, const AvailabilityTask *task) {
  const Study *study = &request->study;
  const AvailabilityQuestion *question = &task->question;
  char *title = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&title, &size);
  fputs(question->scheme->name, out);
  if (request->demands.count)
    fputs(" for the demands", out);
  else if (!has_destination(task))
    fputs(study->sources.count ? " to everywhere" : " between all pairs", out);
  write_switches(study->topology, "to", task->destination, task->prefix, out);
  write_switches(study->topology, "from", view_list(study->sources), NO_PREFIX, out);
  write_switches(study->topology, "via", view_list(question->via), NO_PREFIX, out);
  FOR_EACH (exit, question->through)
    fprintf(out, "%s%s", exit == question->through.items ? " through " : " or ",
            exit_name(study->topology->cabling, *exit));
  if (question->within != NO_RATIONAL)
    fprintf(out, " within %s %s", rational_text(study, question->within).text,
            request->length_unit               ? request->length_unit
            : request->length_name             ? request->length_name
            : question->within == RATIONAL_ONE ? "hop"
                                               : "hops");
  fprintf(out, ", routes %s", route_mode_name(question->routes));
  FailureSource source = study_failure_source(study, task->fail);
  if (source == FAILS_OWN)
    fputs(", each cable's own failure probability", out);
  else if (task->fail != RATIONAL_ZERO || !question->risks->count)
    fprintf(out, ", fail %s%s",
            study->open_fail && task->fail == study->open_fail ? "p" : rational_text(study, task->fail).text,
            source == FAILS_BY_FLAG ? "" : " or a cable's own");
  close_memory_stream(out);
  return title;
}

const char *stop_text(StopReason stop) {
  switch (stop) {
  case NOT_STOPPED: return NULL;
  case STOP_TIME_LIMIT: return "stopped at the time limit; the intervals reached so far hold";
  case STOP_INTERRUPT: return "stopped by Ctrl-C; the intervals reached so far hold";
  default: return "stopped for want of memory, which --max-memory sets; the intervals reached so far hold";
  }
  return NULL;
}
