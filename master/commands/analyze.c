// `analyze` and `resilience`: a study, whose tasks go to the ranks either whole or switch by switch.
#include "common/base/clock.h"
#include "master/analysis/study_wire.h"
#include "master/commands/commands.h"
#include "master/commands/model_options.h"
#include "master/export/drawing.h"
#include "master/report/analysis_text.h"

#include <inttypes.h>
#include <string.h>

static bool answer_as_sweep(Session *session, Study *study, Json *results) {
  size_t count = study_size(study);
  char **texts = allocate_zeroed(count, sizeof *texts);
  Bytes description = {0};
  encode_study(study, &description);
  double start = clock_seconds();
  bool done = cluster_sweep(session->cluster, &description, study, count, texts, &session->error);
  session->sweep_seconds = clock_seconds() - start;
  for (size_t task = 0; task < count; task++) {
    done = done && (json_is_object(json_append(results, json_parse(texts[task]))) ||
                    run_failed(&session->error, "result %zu of the sweep is not a JSON object", task + 1));
    free(texts[task]);
  }
  free(texts);
  RELEASE(description);
  return done;
}

static bool answer_in_turn(Session *session, const Study *study, Json *results) {
  for (size_t task = 0; task < study_size(study); task++)
    if (!json_append(results, study_answer(study, task, &session->engine, &session->error)))
      return false;
  return true;
}

static void warn_of_cut_off_switches(Session *session, const Json *results) {
  const Json *worst = json_at(results, 0);
  bool varies = false;
  FOR_EACH_ITEM (result, results) {
    varies |= json_natural_at(result, "unreachable") &&
              strcmp(json_text_at(result, "to_id"), json_text_at(worst, "to_id")) != 0;
    worst = json_natural_at(result, "unreachable") > json_natural_at(worst, "unreachable") ? result : worst;
  }
  char *destination = format_string("%s%s", json_text_at(worst, "to"),
                                    varies ? ", the most for any of the destinations" : "");
  warn_of_unreachable(session, json_natural_at(worst, "unreachable"), destination);
  free(destination);
}

static bool answer(Session *session, Study *study) {
  session->document = json_new_object();
  Json *results = json_put(session->document, "results", json_new_array());
  bool sweeps = study_size(study) > 1 && cluster_prefers_sweep(session->cluster, study_size(study));
  if (!(sweeps ? answer_as_sweep(session, study, results) : answer_in_turn(session, study, results)))
    return false;
  warn_of_cut_off_switches(session, results);
  return true;
}

static bool prepare_drawing(Session *session, Study *study) {
  if (study_size(study) > 1)
    return bad_input(&session->error, "--draw shows one analysis, and the lists ask for %zu",
                     study_size(study));
  study->loss_by_switch = allocate(study->topology->switches.count, sizeof *study->loss_by_switch);
  return true;
}

static bool draw(Session *session, const Study *study, const char *path) {
  char *title = title_of_result(json_at(json_get(session->document, "results"), 0));
  cluster_set_phase(session->cluster, "drawing");
  bool drawn = draw_network(study->topology, study->destinations.items[0], study->loss_by_switch, title, path,
                            &session->error);
  free(title);
  return drawn;
}

bool analyze_command(Session *session) {
  enum { LONGEST_HORIZON = 100000 };
  Study study = {.by_switch = flag_value(session, FLAG_BY_SWITCH), .horizon = NO_HORIZON};
  const char *hops = flag_value(session, FLAG_HOPS);
  const char *picture = flag_value(session, FLAG_DRAW);
  bool done = (!hops || read_count("--hops", hops, 0, LONGEST_HORIZON, &study.horizon, &session->error)) &&
              (!picture || drawing_format_is_known(picture, &session->error)) &&
              read_study(session, &study) && (!picture || prepare_drawing(session, &study)) &&
              answer(session, &study) && (!picture || draw(session, &study, picture));
  if (done)
    session_report(session, write_delivery_text, delivery_rows);
  study_release(&study);
  return done;
}

bool resilience_command(Session *session) {
  Study study = {.asks_resilience = true, .horizon = NO_HORIZON};
  bool done = read_study(session, &study);
  if (done && (study.bounds.count > 1 || study.bounds.items[0] != NO_BOUND))
    session_warn(session, "--max-failures is ignored: `resilience` tries every bound");
  study.bounds.count = 0;
  PUSH(study.bounds, NO_BOUND);
  done = done && answer(session, &study);
  if (done)
    session_report(session, write_resilience_text, resilience_rows);
  study_release(&study);
  return done;
}
