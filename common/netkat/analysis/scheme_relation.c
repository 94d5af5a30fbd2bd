// Rounded losses settle every ingress at which they clearly differ. Only the others are solved exactly.
#include "common/netkat/analysis/scheme_relation.h"

#include "common/netkat/analysis/losses.h"
#include "common/netkat/analysis/outputs.h"
#include "common/netkat/model/atoms.h"

// A thousand times the relative error of a rounded result.
#define CLEAR_FACTOR (1 + 1e-6L)

typedef enum { LEFT_IS_LESS, LEFT_IS_GREATER, SIDES_ARE_EQUAL, SIDES_ARE_CLOSE } Order;

typedef struct {
  Engine *engine;
  const SchemeComparison *question;
  Arena *arena;
  Error *error;
  bool ports_come_first;
  SwitchLoss witnesses[2][2]; // by order, then by side: the first ingress known to have it, or NO_SWITCH
  Handles close;              // the ingresses that rounded losses leave open
} Inquiry;

static void list_certain_losses(const Topology *topology, Traffic traffic, bool delivers, Precision precision,
                                Arena *arena, SwitchLosses *losses) {
  mpq_t zero;
  mpq_init(zero);
  Number never = keep_fraction(arena, zero, precision);
  Number always = keep_complement(arena, zero, precision);
  mpq_clear(zero);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (ingress_count(topology, traffic, at))
      PUSH(*losses, {at, .loss = delivers ? never : always, .delivery = delivers ? always : never});
}

static bool find_side(Inquiry *inquiry, ComparedScheme side, SwitchSet from, Precision precision,
                      Losses *losses) {
  const RoutingGraph *graph = inquiry->question->graph;
  ModelParameters parameters = inquiry->question->parameters;
  parameters.scheme = side.scheme;
  parameters.traffic.from = from;
  if (side.scheme)
    return find_losses(inquiry->engine, (LossQuestion){graph, &parameters, precision, NO_HORIZON}, losses,
                       inquiry->arena, inquiry->error);
  list_certain_losses(graph->topology, parameters.traffic, side.is_teleport, precision, inquiry->arena,
                      &losses->switches);
  return true;
}

// A rounded number is 0 exactly when the true one is. Near underflow, a ratio says nothing.
static bool is_clearly_below(Number a, Number b) {
  if (number_is_zero(a) || number_is_zero(b))
    return !number_is_zero(b);
  return number_to_float(b) > 1e-4000L && number_to_float(b) > number_to_float(a) * CLEAR_FACTOR;
}

static Order order_of(const SwitchLoss *left, const SwitchLoss *right) {
  if (left->delivery.is_exact) {
    int sign = number_compare(left->delivery, right->delivery);
    return !sign ? SIDES_ARE_EQUAL : sign < 0 ? LEFT_IS_LESS : LEFT_IS_GREATER;
  }
  if (is_clearly_below(left->delivery, right->delivery) || is_clearly_below(right->loss, left->loss))
    return LEFT_IS_LESS;
  if (is_clearly_below(right->delivery, left->delivery) || is_clearly_below(left->loss, right->loss))
    return LEFT_IS_GREATER;
  return number_is_zero(left->loss) || number_is_zero(left->delivery) ? SIDES_ARE_EQUAL : SIDES_ARE_CLOSE;
}

// A diagram tests first the field that is tested for more values, and its witness is on its first path.
static bool ports_come_first(const Topology *topology, Traffic traffic) {
  Memo ports = {0};
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    for (uint32_t i = 0; i < ingress_count(topology, traffic, at); i++)
      memo_store(&ports, (MemoKey){ingress_port(topology, at, i), 0, 0}, 0);
    if (!list_has(traffic.to, at))
      FOR_EACH_LINK (link, topology, at)
        memo_store(&ports, (MemoKey){topology->links.items[link].from_port, 0, 0}, 0);
  }
  bool are_more = ports.count > topology->switches.count;
  memo_release(&ports);
  return are_more;
}

static bool precedes_witness(const Inquiry *inquiry, SwitchIndex at, Order order) {
  const Topology *topology = inquiry->question->graph->topology;
  SwitchIndex known = inquiry->witnesses[order]->at;
  int by_port = inquiry->ports_come_first && known != NO_SWITCH
                    ? ORDER(ingress_port(topology, at, 0), ingress_port(topology, known, 0))
                    : 0;
  return by_port ? by_port < 0 : at < known;
}

static bool compare_ingresses(Inquiry *inquiry, SwitchSet from, Precision precision) {
  Losses left = {0};
  Losses right = {0};
  bool is_found = find_side(inquiry, inquiry->question->sides[0], from, precision, &left) &&
                  find_side(inquiry, inquiry->question->sides[1], from, precision, &right);
  for (size_t i = 0; is_found && i < left.switches.count && i < right.switches.count; i++) {
    SwitchIndex at = left.switches.items[i].at;
    Order order = order_of(&left.switches.items[i], &right.switches.items[i]);
    if (order == SIDES_ARE_CLOSE &&
        (precedes_witness(inquiry, at, LEFT_IS_LESS) || precedes_witness(inquiry, at, LEFT_IS_GREATER)))
      PUSH(inquiry->close, at);
    if (order <= LEFT_IS_GREATER && precedes_witness(inquiry, at, order)) {
      inquiry->witnesses[order][0] = left.switches.items[i];
      inquiry->witnesses[order][1] = right.switches.items[i];
    }
  }
  losses_release(&left);
  losses_release(&right);
  return is_found;
}

static Bindings packet_at(Arena *arena, SwitchIndex at, uint32_t port) {
  Binding fields[] = {{SWITCH_FIELD, switch_number(at)}, {PORT_FIELD, port}};
  return keep_packet(arena, (Bindings){fields, LENGTH(fields)});
}

static Number as_shown(Number number, Precision shown) {
  return number.is_exact ? number_from_fraction(number.fraction, shown) : number;
}

static Difference describe(const SchemeComparison *question, const SwitchLoss sides[2], Arena *arena) {
  return (Difference){packet_at(arena, sides->at, ingress_port(question->graph->topology, sides->at, 0)),
                      packet_at(arena, question->parameters.traffic.to.items[0], 0),
                      as_shown(sides[0].delivery, question->shown),
                      as_shown(sides[1].delivery, question->shown)};
}

bool compare_schemes(Engine *engine, const SchemeComparison *question, Verdict *verdict, Arena *arena,
                     Error *error) {
  Inquiry inquiry = {engine,
                     question,
                     arena,
                     error,
                     ports_come_first(question->graph->topology, question->parameters.traffic),
                     .witnesses = {{{.at = NO_SWITCH}}, {{.at = NO_SWITCH}}}};
  bool is_decided = compare_ingresses(&inquiry, question->parameters.traffic.from, question->shown);
  if (is_decided && inquiry.close.count)
    is_decided = compare_ingresses(&inquiry, view_list(inquiry.close), EXACT);
  RELEASE(inquiry.close);
  bool is_less = inquiry.witnesses[LEFT_IS_LESS]->at != NO_SWITCH;
  bool is_greater = inquiry.witnesses[LEFT_IS_GREATER]->at != NO_SWITCH;
  *verdict = (Verdict){.relation = relation_from(is_less, is_greater)};
  if (is_less)
    verdict->witnesses[verdict->witness_count++] = describe(question, inquiry.witnesses[LEFT_IS_LESS], arena);
  if (is_greater)
    verdict->witnesses[verdict->witness_count++] =
        describe(question, inquiry.witnesses[LEFT_IS_GREATER], arena);
  return is_decided;
}
