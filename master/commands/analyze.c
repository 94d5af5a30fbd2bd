// `analyze` and `resilience`: a study, whose tasks go to the ranks either whole or switch by switch.
#include "common/netkat/analysis/study_jobs.h"
#include "master/commands/commands.h"
#include "master/commands/formula_options.h"
#include "master/commands/model_options.h"
#include "master/output/drawing/drawing.h"
#include "master/output/report/study_report.h"

static bool answer_in_turn(Session *session, const Study *study, Analysis *analyses) {
  for (size_t task = 0; task < study_size(study); task++)
    if (!analyze_task(study, task, &session->engine, &analyses[task], &session->error))
      return false;
  return true;
}

static void warn_of_cut_off_switches(Session *session, const Study *study, const Analysis *analyses) {
  size_t worst = 0;
  bool varies = false;
  for (size_t task = 0; task < study_size(study); task++) {
    size_t count = unreachable_count(&analyses[task]);
    varies |= count && study_parameters(study, task).traffic.to.items[0] !=
                           study_parameters(study, worst).traffic.to.items[0];
    worst = count > unreachable_count(&analyses[worst]) ? task : worst;
  }
  warn_of_unreachable(session, study->topology, unreachable_count(&analyses[worst]),
                      study_parameters(study, worst).traffic,
                      varies ? ", the most for any of the destinations" : "");
}

static bool draw(Session *session, const Study *study, const Delivery *delivery) {
  const Topology *topology = study->topology;
  ModelParameters parameters = study_parameters(study, 0);
  long double *losses = allocate(topology->switches.count, sizeof *losses);
  for (size_t i = 0; i < topology->switches.count; i++)
    losses[i] = -1;
  FOR_EACH (entry, delivery->losses.switches)
    losses[entry->at] = number_to_float(entry->loss);
  char *title = title_of_model(study, &parameters);
  cluster_set_phase(session->cluster, "drawing");
  Drawing drawing = {topology,
                     title,
                     "loss of packets that enter",
                     parameters.traffic.to.items,
                     parameters.traffic.to.count,
                     .switch_losses = losses};
  bool drawn = write_drawing(&drawing, flag_value(session, FLAG_DRAW), &session->error);
  free(title);
  free(losses);
  return drawn;
}

static bool list_formulas(Session *session, const Study *study, const Analysis *analyses,
                          Formulas *formulas) {
  bool done = true;
  for (size_t task = 0; done && study->open_fail && task < study_size(study); task++) {
    ModelParameters parameters = study_parameters(study, task);
    parameters.fail = study->open_fail;
    done = add_formula(session, formulas, &analyses[task].formula, title_of_model(study, &parameters));
  }
  return done;
}

static bool answer(Session *session, const Study *study, const Views *views, Formulas *formulas) {
  size_t count = study_size(study);
  Analysis *analyses = allocate_zeroed(count, sizeof *analyses);
  bool done = count > 1 && cluster_prefers_whole_tasks(session->cluster, count)
                  ? run_study_jobs(study, cluster_runner(session->cluster), analyses, &session->error)
                  : answer_in_turn(session, study, analyses);
  done = done && list_formulas(session, study, analyses, formulas);
  if (done) {
    warn_of_cut_off_switches(session, study, analyses);
    bool shows_switches = flag_value(session, FLAG_BY_SWITCH);
    bool asks_numbers = flag_value(session, FLAG_FAIL) || shows_switches || study->horizon != NO_HORIZON;
    session_report(
        session, views,
        &(StudyResult){study, analyses, shows_switches, formulas, study->open_fail && !asks_numbers});
  }
  if (done && flag_value(session, FLAG_DRAW))
    done = study->open_fail ? plot_formulas(session, formulas) : draw(session, study, &analyses->delivery);
  for (size_t task = 0; task < count; task++)
    analysis_release(&analyses[task]);
  free(analyses);
  return done;
}

bool analyze_command(Session *session) {
  enum { LONGEST_HORIZON = 100000 };
  const char *hops = flag_value(session, FLAG_HOPS);
  const char *picture = flag_value(session, FLAG_DRAW);
  Study study = {.by_switch = picture || flag_value(session, FLAG_BY_SWITCH), .horizon = NO_HORIZON};
  Formulas formulas = {0};
  bool done = (!hops || read_count("--hops", hops, 0, LONGEST_HORIZON, &study.horizon, &session->error)) &&
              (!picture || drawing_is_possible(picture, &session->error)) &&
              read_formula_options(session, FLAG_SYMBOLIC, "loss", &formulas) &&
              read_study(session, USUAL_DEFAULTS, &study);
  if (done && flag_value(session, FLAG_SYMBOLIC)) {
    study.open_fail = new_probability(session->network->rationals, false);
    done = can_plot(session, study_size(&study));
  } else if (done && picture && study_size(&study) > 1) {
    done = bad_input(&session->error, "--draw shows one analysis, and the lists ask for %zu",
                     study_size(&study));
  }
  done = done && answer(session, &study, &DELIVERY_VIEWS, &formulas);
  formulas_release(&formulas);
  study_release(&study);
  return done;
}

bool resilience_command(Session *session) {
  Study study = {.asks_resilience = true, .horizon = NO_HORIZON};
  bool done = read_study(session, (ModelDefaults){.fail = "1/2", "inf"}, &study);
  if (done && (study.bounds.count > 1 || study.bounds.items[0] != NO_BOUND))
    session_note(session, "--max-failures is ignored: `resilience` tries every bound");
  study.bounds.count = 0;
  PUSH(study.bounds, NO_BOUND);
  done = done && answer(session, &study, &RESILIENCE_VIEWS, &(Formulas){0});
  study_release(&study);
  return done;
}
