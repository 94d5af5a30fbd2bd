#include "master/output/planning/plan_report.h"

#include "master/output/availability/interval_text.h"
#include "master/output/availability/report.h"
#include "master/output/planning/peak_phrases.h"

void plan_result_release(PlanResult *result) {
  load_answer_release(&result->answer_after);
  built_network_release(&result->built);
  plan_release(&result->plan);
  plan_candidates_release(&result->question.candidates);
  availability_request_release(&result->availability);
  load_result_release(&result->before);
  free(result->advice);
}

LoadResult load_after_plan(const PlanResult *result) {
  LoadResult after = result->before;
  after.question = result->built.load;
  after.answer = result->answer_after;
  return after;
}

static Precision precision_of(const PlanResult *result) {
  return !result->question.load            ? result->availability.study.precision
         : result->question.load->is_exact ? EXACT
                                           : APPROXIMATE;
}

static Number number_of(const PlanResult *result, Rational number) {
  return number_from_rational(result->plan.choices.rationals, number, precision_of(result));
}

static const ChoiceEntry *entry_of(const PlanResult *result, ChoiceId id) {
  return &result->plan.choices.entries.items[id];
}

// Null for a step that is no network by itself.
static void put_value(Writer *writer, const char *key, const PlanResult *result, ChoiceId id) {
  if (is_choice_answered(&result->plan.choices, id))
    put_interval_in(writer, result->plan.choices.rationals, precision_of(result), key,
                    entry_of(result, id)->outcome.value);
  else
    put_null(writer, key);
}

static void write_rows(const void *plan_result, Writer *writer) {
  const PlanResult *result = plan_result;
  FOR_EACH (step, result->plan.steps) {
    begin_object(writer, NULL);
    put_text(writer, "name", result->question.candidates.items[step->candidate].name);
    put_number(writer, "spent", number_of(result, entry_of(result, step->choice)->price));
    put_value(writer, "after", result, step->choice);
    end_object(writer);
  }
}

static void write_members(const void *plan_result, Writer *json) {
  const PlanResult *result = plan_result;
  const Plan *plan = &result->plan;
  put_value(json, "before", result, NOTHING_BUILT);
  put_value(json, "after", result, plan->chosen);
  if (result->question.load) {
    begin_object(json, "lost");
    put_number(json, "before", number_of(result, entry_of(result, NOTHING_BUILT)->outcome.lost));
    put_number(json, "after", number_of(result, entry_of(result, plan->chosen)->outcome.lost));
    end_object(json);
  } else {
    put_null(json, "lost");
  }
  begin_array(json, "chosen");
  FOR_EACH (candidate, candidates_of(&plan->choices, plan->chosen))
    put_text(json, NULL, result->question.candidates.items[*candidate].name);
  end_array(json);
  put_number(json, "spent", number_of(result, entry_of(result, plan->chosen)->price));
  put_bool(json, "is_best", plan->is_best);
  begin_array(json, "steps");
  write_rows(result, json);
  end_array(json);
  put_text(json, "stopped_by", stop_name(plan->stop));
}

static void add_outcome(Table *table, const PlanResult *result, ChoiceId id, bool shows_loss) {
  const ChoiceOutcome *outcome = &entry_of(result, id)->outcome;
  const Rationals *rationals = result->plan.choices.rationals;
  if (outcome->state != CHOICE_ANSWERED) {
    for (size_t column = 3; column < table->column_count; column++)
      table_add(table, "-");
  } else if (!result->question.load) {
    table_add(table, availability_text(outcome->value).text);
    table_add(table, downtime_text(outcome->value).text);
  } else {
    table_add(table, peak_text(&result->before, rational_value(rationals, outcome->value.exact)).text);
    if (shows_loss)
      table_add(table, rounded_volume(&result->before, number_of(result, outcome->lost)).text);
  }
}

static void write_steps(const PlanResult *result, FILE *out) {
  bool is_for_load = result->question.load, shows_loss = result->before.answer.losing_count;
  const OptionalColumn columns[] = {{"build", true},
                                    {"price", true},
                                    {"spent", true},
                                    {"fullest link, at worst", is_for_load},
                                    {"traffic lost", shows_loss},
                                    {"mean availability", !is_for_load},
                                    {"downtime a year", !is_for_load}};
  Table table = table_of_columns(columns, LENGTH(columns));
  table_add(&table, "nothing");
  table_add(&table, "");
  table_add(&table, "0");
  add_outcome(&table, result, NOTHING_BUILT, shows_loss);
  FOR_EACH (step, result->plan.steps) {
    const PlanCandidate *candidate = &result->question.candidates.items[step->candidate];
    table_add(&table, candidate->name);
    table_add_number(&table, number_of(result, candidate->price));
    table_add_number(&table, number_of(result, entry_of(result, step->choice)->price));
    add_outcome(&table, result, step->choice, shows_loss);
  }
  table_finish(&table, out);
}

static void write_verdict(const PlanResult *result, FILE *out) {
  const Plan *plan = &result->plan;
  size_t count = result->question.candidates.count;
  fprintf(out, "%s of %zu candidate%s within a budget of %s",
          plan->is_best ? "This is the best choice" : "This is the best choice that was found,", count,
          plural(count, "s"), number_for_people(number_of(result, result->question.budget)).text);
  if (plan->is_best)
    fputs(".\n", out);
  else
    fprintf(out, ". %zu choice%s tried; --effort tries more.\n", plan->choices.answered_count,
            plan->choices.answered_count == 1 ? " was" : "s were");
}

static void write_text(const void *plan_result, FILE *out) {
  const PlanResult *result = plan_result;
  if (result->question.load) {
    write_load_title(&result->before, out);
  } else {
    char *title = title_of_task(&result->availability, result->availability.tasks.items);
    write_line(out, "%s", title);
    free(title);
  }
  write_steps(result, out);
  fputc('\n', out);
  if (result->question.load) {
    LoadResult after = load_after_plan(result);
    write_fullest_link(&after, out);
  }
  write_verdict(result, out);
  if (result->advice)
    write_line(out, "%s", result->advice);
}

const Views PLAN_VIEWS = {write_text, write_members, write_rows};
