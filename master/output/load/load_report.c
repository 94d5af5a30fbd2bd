#include "master/output/load/load_report.h"

#include "master/output/availability/exit_report.h"
#include "master/output/drawing/drawing.h"
#include "master/output/load/sampled_report.h"
#include "master/output/report/text.h"

void load_result_release(LoadResult *result) {
  load_answer_release(&result->answer);
  unsettled_release(&result->unsettled);
  load_question_release(&result->question);
  periods_release(&result->periods);
  RELEASE(result->sampling.percents);
  RELEASE(result->sampled.percentiles);
}

char *title_of_load(const LoadQuestion *question) {
  const char *scheme = question->scheme->name;
  size_t most =
      question->max_failures < question->risks.count ? question->max_failures : question->risks.count;
  return most ? format_string("%s, up to %zu failure%s", scheme, most, plural(most, "s"))
              : format_string("%s, no failures", scheme);
}

char *cause_text(const LoadQuestion *question, IndexList cause) {
  return names_of_risks(question->topology, &question->risks, cause, " + ");
}

void put_load_number(Writer *writer, const char *key, const LoadResult *result, Rational number) {
  if (number == NO_RATIONAL)
    put_null(writer, key);
  else
    put_number(writer, key, load_number(result, number));
}

// Leaves the object open.
static void begin_usage(Writer *writer, const char *key, const LoadResult *result, Usage usage) {
  begin_object(writer, key);
  put_load_number(writer, "load", result, usage.load);
  put_load_number(writer, "utilisation", result, usage.utilisation);
}

void put_cause(Writer *json, const char *key, const LoadQuestion *question, IndexList cause) {
  begin_array(json, key);
  FOR_EACH (risk, cause) {
    char *name = risk_name(question->topology, &question->risks.items[*risk]);
    put_text(json, NULL, name);
    free(name);
  }
  end_array(json);
}

static void put_period(Writer *writer, const char *key, const LoadResult *result, uint32_t period) {
  if (period_name(result, period))
    put_text(writer, key, period_name(result, period));
}

void put_link_ends(Writer *writer, const Topology *topology, LinkIndex link) {
  topology = cabling_of(topology);
  SwitchIndex from = topology_link_source(topology, link);
  uint32_t port = topology->links.items[link].from_port;
  const char *port_name = topology_port_name(topology, from, port);
  put_text(writer, "from", topology->switches.items[from].label);
  if (port_name)
    put_text(writer, "port", port_name);
  else
    put_count(writer, "port", port);
  put_text(writer, "to", topology->switches.items[topology->links.items[link].to].label);
}

static void put_harm(Writer *json, const char *key, const LoadResult *result, Harm harm) {
  begin_object(json, key);
  put_load_number(json, "lower", result, result->answer.harms[harm].lower);
  put_load_number(json, "upper", result, result->answer.harms[harm].upper);
  end_object(json);
}

// All but the cause, which CSV has in one cell.
static void put_link(Writer *writer, const LoadResult *result, const LinkLoad *load) {
  const LoadQuestion *question = &result->question;
  put_link_ends(writer, question->topology, load->link);
  put_load_number(writer, "capacity", result, capacity_of_link(question, load->link));
  begin_usage(writer, "intact", result, load->intact);
  put_period(writer, "period", result, load->intact_period);
  end_object(writer);
  begin_usage(writer, "worst", result, load->worst);
  end_object(writer);
}

static void write_members(const void *load_result, Writer *json) {
  const LoadResult *result = load_result;
  const LoadQuestion *question = &result->question;
  const LoadAnswer *answer = &result->answer;
  put_count(json, "scenarios", answer->scenario_count);
  begin_usage(json, "intact", result, answer->intact);
  put_load_number(json, "lost", result, answer->intact_lost);
  end_object(json);
  begin_usage(json, "worst", result, answer->worst);
  put_load_number(json, "lost", result, answer->worst_lost);
  put_cause(json, "cause", question, answer->cause);
  put_period(json, "period", result, answer->period);
  put_cause(json, "lost_cause", question, answer->lost_cause);
  put_period(json, "lost_period", result, answer->lost_period);
  end_object(json);
  begin_array(json, "links");
  for (size_t i = 0; i < answer->link_count; i++) {
    begin_object(json, NULL);
    put_link(json, result, &answer->links[i]);
    put_cause(json, "cause", question, answer->links[i].cause);
    put_period(json, "period", result, answer->links[i].period);
    end_object(json);
  }
  end_array(json);
  if (question->capacities.count)
    put_harm(json, "overload", result, HARM_OVERLOAD);
  else
    put_null(json, "overload");
  put_harm(json, "loss", result, HARM_LOSS);
  put_unsettled(json, &result->unsettled, question->is_exact ? EXACT : APPROXIMATE);
  if (result->sampling.count)
    put_sampled(json, result);
}

static void write_rows(const void *load_result, Writer *csv) {
  const LoadResult *result = load_result;
  if (result->sampling.count) {
    write_sampled_rows(result, csv);
    return;
  }
  for (size_t i = 0; i < result->answer.link_count; i++) {
    char *cause = cause_text(&result->question, result->answer.links[i].cause);
    begin_object(csv, NULL);
    put_link(csv, result, &result->answer.links[i]);
    put_text(csv, "cause", cause);
    put_period(csv, "period", result, result->answer.links[i].period);
    end_object(csv);
    free(cause);
  }
}

const Views LOAD_VIEWS = {write_load_text, write_members, write_rows};

bool draw_load(const LoadResult *result, const char *path, Error *error) {
  const Topology *topology = cabling_of(result->question.topology);
  bool has_capacities = result->question.capacities.count;
  long double *values = allocate(topology->links.count, sizeof *values);
  for (LinkIndex link = 0; link < topology->links.count; link++)
    values[link] = -1;
  for (size_t i = 0; i < result->answer.link_count; i++) {
    const LinkLoad *link = &result->answer.links[i];
    Rational figure = has_capacities ? link->worst.utilisation : link->worst.load;
    values[link->link] = figure == NO_RATIONAL ? -1 : load_number(result, figure).value;
  }
  char *title = title_of_load(&result->question);
  const char *load_legend = result->has_units ? "worst load, in bit/s" : "worst load";
  bool done = write_drawing(&(Drawing){.topology = topology,
                                       .title = title,
                                       .legend = has_capacities ? "worst utilisation" : load_legend,
                                       .link_values = values,
                                       .is_utilisation = has_capacities,
                                       .limit = load_number(result, result->question.limit).value},
                            path, error);
  free(title);
  free(values);
  return done;
}
