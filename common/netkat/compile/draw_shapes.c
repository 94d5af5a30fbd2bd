#include "common/netkat/compile/draw_shapes.h"

#include "common/base/circuit.h"
#include "common/netkat/fdd/mapping.h"

// A shape's kernel has no weights, but the numbers of its circuit's outputs, counted from here.
enum { FIRST_OUTPUT = RATIONAL_ONE + 1 };

typedef struct {
  Fdd kernel;
  Circuit circuit;
} DrawShape;

struct DrawShapes {
  Interner keys;
  VECTOR(DrawShape) shapes; // by key
  Handles symbols;          // any numbers will do, if they all differ

  // Of the draw at hand.
  Memo abstracted;
  Handles probabilities; // by symbol
  Handles key, parts;
  VECTOR(Real) registers;
};

void draw_shapes_free(DrawShapes *shapes) {
  if (!shapes)
    return;
  FOR_EACH (shape, shapes->shapes)
    circuit_release(&shape->circuit);
  RELEASE(shapes->shapes);
  interner_release(&shapes->keys);
  RELEASE(shapes->symbols);
  memo_release(&shapes->abstracted);
  RELEASE(shapes->probabilities);
  RELEASE(shapes->key);
  RELEASE(shapes->parts);
  RELEASE(shapes->registers);
  free(shapes);
}

static Rational symbol_for(Compiler *compiler, Rational probability) {
  DrawShapes *shapes = compiler->draw_shapes;
  if (probability <= RATIONAL_ONE)
    return probability;
  PUSH(shapes->probabilities, probability);
  if (shapes->symbols.count < shapes->probabilities.count)
    PUSH(shapes->symbols, rational_fraction(compiler->programs->rationals, 1, shapes->symbols.count + 2));
  return shapes->symbols.items[shapes->probabilities.count - 1];
}

// The weights of its choices no longer sum to 1, which a symbolic compiler never asks.
static Program with_symbols(Compiler *compiler, Program program) {
  DrawShapes *shapes = compiler->draw_shapes;
  if (!facts_of(compiler, program).is_random)
    return program;
  MemoKey key = {program, 0, 0};
  Program known = memo_find(&shapes->abstracted, key);
  if (known != NO_PROGRAM)
    return known;
  const ProgramNode *node = node_of(compiler, program);
  size_t base = shapes->parts.count;
  for (size_t i = 0; i < node->count; i++)
    PUSH(shapes->parts, with_symbols(compiler, node->parts[i]));
  for (size_t i = 0; node->kind == PROGRAM_CHOICE && i < node->count; i++)
    PUSH(shapes->parts, symbol_for(compiler, choice_weights(node)[i]));
  const Program *parts = shapes->parts.items + base;
  shapes->parts.count = base;
  return memo_store(&shapes->abstracted, key,
                    node->kind == PROGRAM_CHOICE
                        ? program_choice(compiler->programs, parts, parts + node->count, node->count)
                        : program_rebuild(compiler->programs, node, parts));
}

// The key starts with the steps.
static void make_key(Compiler *compiler, const Draw *draw, const FieldSet *needed) {
  DrawShapes *shapes = compiler->draw_shapes;
  memo_clear(&shapes->abstracted);
  shapes->probabilities.count = shapes->key.count = 0;
  FOR_EACH (step, draw->steps)
    PUSH(shapes->key, with_symbols(compiler, *step));
  APPEND(shapes->key, draw->guards);
  APPEND(shapes->key, draw->shares);
  APPEND_ITEMS(shapes->key, needed, draw->guards.count);
  FOR_EACH (path, draw->paths) {
    PUSH(shapes->key, (uint32_t)path->steps.to);
    PUSH(shapes->key, (uint32_t)path->arms.to);
  }
}

// Where all coins are alike, so are the programs of draws with one shape, and they share a kernel as it is.
static bool has_many_different_coins(const Handles *probabilities) {
  if (probabilities->count < 2 * (size_t)FEWEST_COINS_FOR_A_SHAPE)
    return false;
  FOR_EACH (probability, *probabilities)
    if (*probability != probabilities->items[0] && *probability != probabilities->items[1])
      return true;
  return false;
}

static Weight add_output(void *outputs, Weight formula) {
  Handles *formulas = outputs;
  PUSH(*formulas, formula);
  return FIRST_OUTPUT + (Weight)formulas->count - 1;
}

static DrawShape compile_shape(Compiler *compiler, const Draw *draw, const FieldSet *needed,
                               KernelCompiler *compile_kernel) {
  DrawShapes *shapes = compiler->draw_shapes;
  const Handles *levels = &compiler->diagrams->levels;
  Compiler *symbolic =
      context_new(compiler->programs, (CompilerOptions){.is_symbolic = true}, levels->items, levels->count);
  Draw abstract = *draw;
  abstract.steps.items = shapes->key.items;
  Handles outputs = {0};
  DrawShape shape = {.kernel = fdd_map_weights(compiler->diagrams, symbolic->diagrams,
                                               compile_kernel(symbolic, &abstract, needed),
                                               (WeightMap){add_output, &outputs})};
  Handles inputs = {.items = shapes->symbols.items, .count = shapes->probabilities.count};
  shape.circuit = circuit_of(symbolic->diagrams->weights, &inputs, &outputs);
  RELEASE(outputs);
  context_free(symbolic);
  return shape;
}

typedef struct {
  Weights *weights;
  const Circuit *circuit;
  const Real *registers;
} Evaluation;

static Weight read_output(void *context, Weight number) {
  const Evaluation *done = context;
  return weight_of_real(done->weights, done->registers[done->circuit->outputs.items[number - FIRST_OUTPUT]]);
}

static Fdd evaluate(Compiler *compiler, const DrawShape *shape) {
  DrawShapes *shapes = compiler->draw_shapes;
  Diagrams *diagrams = compiler->diagrams;
  Real *registers = RESERVE(shapes->registers, shape->circuit.register_count);
  for (size_t input = 0; input < shapes->probabilities.count; input++)
    registers[input] = weight_value(diagrams->weights, shapes->probabilities.items[input]);
  circuit_run(&shape->circuit, registers);
  return fdd_map_weights(
      diagrams, diagrams, shape->kernel,
      (WeightMap){read_output, &(Evaluation){diagrams->weights, &shape->circuit, registers}});
}

Fdd kernel_by_shape(Compiler *compiler, const Draw *draw, const FieldSet *needed,
                    KernelCompiler *compile_kernel) {
  if (compiler->diagrams->weights->kind != ROUNDED_WEIGHTS || draw->steps.count < FEWEST_COINS_FOR_A_SHAPE)
    return compile_kernel(compiler, draw, needed);
  if (!compiler->draw_shapes)
    compiler->draw_shapes = allocate_zeroed(1, sizeof(DrawShapes));
  DrawShapes *shapes = compiler->draw_shapes;
  make_key(compiler, draw, needed);
  if (!has_many_different_coins(&shapes->probabilities))
    return compile_kernel(compiler, draw, needed);
  uint32_t number = intern(&shapes->keys, shapes->key.items, shapes->key.count * sizeof(uint32_t));
  if (number == shapes->shapes.count)
    PUSH(shapes->shapes, compile_shape(compiler, draw, needed, compile_kernel));
  return evaluate(compiler, &shapes->shapes.items[number]);
}
