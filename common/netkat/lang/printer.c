// A program is put in parentheses where it binds more loosely than its place needs.
#include "common/netkat/lang/printer.h"

#include "common/base/numeral.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

// From loose to tight. OPEN_UNIT is a unit that could take a following `else` for its own.
typedef enum { ANY_PROGRAM, DISJUNCTION, SEQUENCE, OPEN_UNIT, CLOSED_UNIT } Tightness;

// A part of more nodes than this spreads over several lines.
enum { LARGEST_ON_ONE_LINE = 24 };

static void print_at(Printer *printer, Program program, Tightness place, int indent);

static void put(const Printer *printer, const char *text) { fputs_unlocked(text, printer->out); }

static void put_gap(const Printer *printer, bool breaks, int indent) {
  enum { DEEPEST_INDENT = 20 };
  putc_unlocked(breaks ? '\n' : ' ', printer->out);
  for (int i = 0; breaks && i < indent && i < DEEPEST_INDENT; i++)
    put(printer, "  ");
}

static void put_binding(const Printer *printer, const ProgramNode *node, const char *symbol) {
  fprintf(printer->out, "%s%s%" PRIu64, field_name(printer->programs->fields, node->field), symbol,
          node->value);
}

static void put_weight(const Printer *printer, Rational weight) {
  char *text = format_fraction(rational_value(printer->programs->rationals, weight));
  put(printer, text);
  free(text);
}

static const char *name_of(const Printer *printer, Program program) {
  uint32_t known = interner_find(&printer->named, &program, sizeof program);
  return known == NO_HANDLE ? NULL : interned_bytes(&printer->names, *interned_note(&printer->named, known));
}

bool printer_has_name_for(const Printer *printer, Program program) { return name_of(printer, program); }

static bool is_large(const Printer *printer, Program program) {
  return program_facts(printer->programs, program).size > LARGEST_ON_ONE_LINE;
}

static Tightness tightness_of(const ProgramNode *node) {
  switch (node->kind) {
  case PROGRAM_VAR: return ANY_PROGRAM;
  case PROGRAM_CHOICE: return node->count == 2 ? ANY_PROGRAM : CLOSED_UNIT;
  case PROGRAM_OR: return DISJUNCTION;
  case PROGRAM_SEQUENCE: return SEQUENCE;
  case PROGRAM_CASE:
  case PROGRAM_PICK:
  case PROGRAM_WHILE:
  case PROGRAM_DO_WHILE: return OPEN_UNIT;
  default: return CLOSED_UNIT;
  }
}

static void print_list(Printer *printer, const ProgramNode *node, const char *separator, Tightness place,
                       int indent) {
  enum { SMALL_PARTS_ON_A_LINE = 12, LARGEST_SMALL_PART = 3 };
  for (size_t i = 0; i < node->count; i++) {
    Program part = node->parts[i];
    if (i) {
      bool small =
          program_facts(printer->programs, part).size <= LARGEST_SMALL_PART || name_of(printer, part);
      put(printer, separator);
      put_gap(printer, small ? i % SMALL_PARTS_ON_A_LINE == 0 : node->count > 2 || is_large(printer, part),
              indent);
    }
    print_at(printer, part, place, indent);
  }
}

static void print_otherwise(Printer *printer, const ProgramNode *node, bool breaks, int indent) {
  Program otherwise = otherwise_part(node);
  if (otherwise == DROP)
    return;
  put(printer, " else");
  put_gap(printer, breaks, indent);
  // A bare case would be read back as more arms of this one.
  bool is_case = program_node(printer->programs, otherwise)->kind == PROGRAM_CASE;
  print_at(printer, otherwise, is_case ? CLOSED_UNIT : OPEN_UNIT, indent);
}

static void print_case(Printer *printer, const ProgramNode *node, bool breaks, int indent) {
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    if (arm) {
      put(printer, " else");
      put_gap(printer, breaks, indent);
    }
    put(printer, arm_count(node) == 1 && otherwise_part(node) != DROP ? "if " : "case ");
    print_at(printer, arm_guard(node, arm), DISJUNCTION, indent + 1);
    put(printer, " then ");
    print_at(printer, arm_body(node, arm), CLOSED_UNIT, indent + 1);
  }
  print_otherwise(printer, node, breaks, indent);
}

static void print_pick(Printer *printer, const ProgramNode *node, int indent) {
  enum { ARMS_ON_A_LINE = 4 };
  put(printer, "pick {");
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    put(printer, arm ? "," : "");
    put_gap(printer, arm && arm % ARMS_ON_A_LINE == 0, indent + 1);
    print_at(printer, arm_guard(node, arm), DISJUNCTION, indent + 1);
    put(printer, " -> ");
    print_at(printer, arm_body(node, arm), ANY_PROGRAM, indent + 1);
    if (has_weights(node)) {
      put(printer, " @ ");
      put_weight(printer, arm_weight(node, arm));
    }
  }
  put(printer, " }");
  print_otherwise(printer, node, true, indent);
}

static void print_choice(Printer *printer, const ProgramNode *node, bool breaks, int indent) {
  if (node->count == 2) {
    print_at(printer, node->parts[0], DISJUNCTION, indent);
    put(printer, " +[");
    put_weight(printer, choice_weights(node)[0]);
    put(printer, "] ");
    print_at(printer, node->parts[1], ANY_PROGRAM, indent);
    return;
  }
  put(printer, "choose {");
  for (size_t i = 0; i < node->count; i++) {
    put(printer, i ? "," : "");
    put_gap(printer, breaks, indent + 1);
    print_at(printer, node->parts[i], ANY_PROGRAM, indent + 1);
    put(printer, " @ ");
    put_weight(printer, choice_weights(node)[i]);
  }
  put(printer, " }");
}

static void print_negation(Printer *printer, const ProgramNode *node, int indent) {
  const ProgramNode *operand = program_node(printer->programs, node->parts[0]);
  if (operand->kind == PROGRAM_TEST && !name_of(printer, node->parts[0])) {
    put_binding(printer, operand, "!=");
  } else {
    put(printer, "not ");
    print_at(printer, node->parts[0], CLOSED_UNIT, indent);
  }
}

static void print_loop(Printer *printer, const ProgramNode *node, int indent) {
  bool guard_first = node->kind == PROGRAM_WHILE;
  put(printer, guard_first ? "while " : "do ");
  print_at(printer, node->parts[!guard_first], guard_first ? DISJUNCTION : CLOSED_UNIT, indent + 1);
  put(printer, guard_first ? " do " : " while ");
  print_at(printer, node->parts[guard_first], CLOSED_UNIT, indent + 1);
}

static void print_local_variable(Printer *printer, const ProgramNode *node, bool breaks, int indent) {
  enum { VARIABLES_ON_A_LINE = 6 };
  bool another_follows = program_node(printer->programs, node->parts[0])->kind == PROGRAM_VAR;
  put(printer, "var ");
  put_binding(printer, node, "<-");
  put(printer, " in");
  put_gap(printer, another_follows ? node->field % VARIABLES_ON_A_LINE == 0 : breaks, indent);
  print_at(printer, node->parts[0], ANY_PROGRAM, indent);
}

static void print_bare(Printer *printer, Program program, int indent) {
  const ProgramNode *node = program_node(printer->programs, program);
  bool breaks = is_large(printer, program);
  switch ((ProgramKind)node->kind) {
  case PROGRAM_DROP: put(printer, "drop"); break;
  case PROGRAM_SKIP: put(printer, "skip"); break;
  case PROGRAM_TEST: put_binding(printer, node, "="); break;
  case PROGRAM_ASSIGN: put_binding(printer, node, "<-"); break;
  case PROGRAM_NOT: print_negation(printer, node, indent); break;
  case PROGRAM_OR: print_list(printer, node, " or", SEQUENCE, indent); break;
  case PROGRAM_SEQUENCE: print_list(printer, node, ";", CLOSED_UNIT, indent); break;
  case PROGRAM_CASE: print_case(printer, node, breaks || arm_count(node) > 1, indent); break;
  case PROGRAM_PICK: print_pick(printer, node, indent); break;
  case PROGRAM_CHOICE: print_choice(printer, node, breaks, indent); break;
  case PROGRAM_WHILE:
  case PROGRAM_DO_WHILE: print_loop(printer, node, indent); break;
  case PROGRAM_VAR: print_local_variable(printer, node, breaks, indent); break;
  default: assert(!"a program is tabulated before it is printed");
  }
}

static void print_at(Printer *printer, Program program, Tightness place, int indent) {
  const char *name = name_of(printer, program);
  if (name) {
    put(printer, name);
    return;
  }
  bool needs_parentheses = tightness_of(program_node(printer->programs, program)) < place;
  put(printer, needs_parentheses ? "(" : "");
  print_bare(printer, program, indent);
  put(printer, needs_parentheses ? ")" : "");
}

void print_program(Printer *printer, Program program) { print_at(printer, program, ANY_PROGRAM, 0); }

void print_definition(Printer *printer, const char *name, Program program) {
  fprintf(printer->out, "let %s =", name);
  put_gap(printer, is_large(printer, program), 1);
  print_at(printer, program, ANY_PROGRAM, 1);
  put(printer, "\n");
  // A name for a single test or assignment would only hide it.
  if (program_node(printer->programs, program)->count) {
    uint32_t entry = intern(&printer->named, &program, sizeof program);
    *interned_note(&printer->named, entry) = intern(&printer->names, name, strlen(name));
  }
}

void printer_release(Printer *printer) {
  interner_release(&printer->named);
  interner_release(&printer->names);
}
