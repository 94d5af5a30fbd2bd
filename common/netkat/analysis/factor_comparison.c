// A probability of the whole is the product of the factors'. So the left side can be the smaller only if it
// is in some factor, and it is the smaller if it is in every factor that differs, unless an equal one drops
// every packet. Between those cases, the factors that differ are compiled together.
#include "common/netkat/analysis/factor_comparison.h"

typedef struct {
  Compiler *compiler;
  Programs *programs;
  FieldSet observed;
  Error *error;
  Witness shared;        // an input and an output of the equal factors, with a positive probability
  Witness less, greater; // of all the other factors at once
  bool may_be_less, may_be_greater;
  Handles lefts, rights; // those other factors
} Product;

static const Witness OF_NO_FIELDS = {true, ACTION_IDENTITY, ACTION_IDENTITY, RATIONAL_ONE, RATIONAL_ONE};

static bool compare_whole(const Product *product, Factor factor, Comparison *comparison) {
  Fdd left;
  Fdd right;
  if (!compile_program(product->compiler, factor.left, product->observed, &left, product->error) ||
      !compile_program(product->compiler, factor.right, product->observed, &right, product->error))
    return false;
  *comparison = fdd_compare(compiler_diagrams(product->compiler), left, right, product->observed);
  return true;
}

static Witness join_witnesses(const Product *product, Witness a, Witness b) {
  Actions *actions = &compiler_diagrams(product->compiler)->actions;
  Rationals *rationals = product->programs->rationals;
  if (!a.found || !b.found)
    return (Witness){0};
  return (Witness){true, action_then(actions, a.input, b.input), action_then(actions, a.output, b.output),
                   rational_multiply(rationals, a.left, b.left),
                   rational_multiply(rationals, a.right, b.right)};
}

static bool add_factor(Product *product, Factor factor) {
  Comparison comparison;
  if (!compare_whole(product, factor, &comparison))
    return false;
  if (comparison.relation == RELATION_EQUAL) {
    if (!compare_whole(product, (Factor){DROP, factor.right}, &comparison))
      return false;
    comparison.less.left = comparison.less.right;
    product->shared = join_witnesses(product, product->shared, comparison.less);
    return true;
  }
  product->less = join_witnesses(product, product->less, comparison.less);
  product->greater = join_witnesses(product, product->greater, comparison.greater);
  product->may_be_less |= comparison.less.found;
  product->may_be_greater |= comparison.greater.found;
  PUSH(product->lefts, factor.left);
  PUSH(product->rights, factor.right);
  return true;
}

static bool conclude(const Product *product, Comparison *comparison) {
  *comparison = (Comparison){.relation = RELATION_EQUAL};
  if (!product->shared.found || !product->lefts.count)
    return true;
  *comparison = (Comparison){relation_from(product->less.found, product->greater.found), product->less,
                             product->greater};
  if (product->less.found != product->may_be_less || product->greater.found != product->may_be_greater) {
    Programs *programs = product->programs;
    Factor rest = {program_sequence(programs, product->lefts.items, product->lefts.count),
                   program_sequence(programs, product->rights.items, product->rights.count)};
    if (!check_product_size(product->compiler, programs, rest.left, product->observed, product->error) ||
        !check_product_size(product->compiler, programs, rest.right, product->observed, product->error) ||
        !compare_whole(product, rest, comparison))
      return false;
  }
  comparison->less = join_witnesses(product, comparison->less, product->shared);
  comparison->greater = join_witnesses(product, comparison->greater, product->shared);
  return true;
}

bool compare_by_factors(Compiler *compiler, Programs *programs, Factor sides, FieldSet observed,
                        Comparison *comparison, Error *error) {
  Product product = {compiler, programs, observed, error, .shared = OF_NO_FIELDS, OF_NO_FIELDS, OF_NO_FIELDS};
  Factors factors = split_into_factors(programs, sides.left, sides.right);
  bool done = true;
  if (factors.count == 1) {
    done = compare_whole(&product, sides, comparison);
  } else {
    FOR_EACH (factor, factors)
      done = done && add_factor(&product, *factor);
    done = done && conclude(&product, comparison);
  }
  RELEASE(factors);
  RELEASE(product.lefts);
  RELEASE(product.rights);
  return done;
}
