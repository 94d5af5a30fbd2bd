#include "common/markov/remaindering.h"

enum { DEEPEST = 64 };

// The primes [first, first + count).
typedef struct {
  size_t number, depth, first, count;
} Node;

static Node lower_half(Node node) {
  return (Node){node.number + 1, node.depth + 1, node.first, node.count / 2};
}

static Node upper_half(Node node) {
  size_t half = node.count / 2;
  return (Node){node.number + 2 * half, node.depth + 1, node.first + half, node.count - half};
}

static mpz_ptr product_of(const Remaindering *tree, Node node) { return tree->products + node.number; }

static mpz_srcptr find_products(Remaindering *tree, Node node) {
  if (node.count == 1)
    mpz_set_ui(product_of(tree, node), tree->primes[node.first]);
  else
    mpz_mul(product_of(tree, node), find_products(tree, lower_half(node)),
            find_products(tree, upper_half(node)));
  return product_of(tree, node);
}

// The scratch of the node's depth is the product of all other primes, modulo the node's own.
static bool find_inverses(Remaindering *tree, Node node) {
  mpz_ptr others = tree->scratch + node.depth;
  if (node.count == 1) {
    bool is_invertible = mpz_invert(others, others, product_of(tree, node));
    tree->inverses[node.first] = mpz_get_ui(others);
    return is_invertible;
  }
  const Node halves[] = {lower_half(node), upper_half(node)};
  for (int half = 0; half < 2; half++) {
    mpz_srcptr own = product_of(tree, halves[half]);
    mpz_mod(others + 1, others, own);
    mpz_mul(others + 1, others + 1, product_of(tree, halves[!half]));
    mpz_mod(others + 1, others + 1, own);
    if (!find_inverses(tree, halves[half]))
      return false;
  }
  return true;
}

bool remaindering_init(Remaindering *tree, const uint64_t *primes, size_t count) {
  *tree = (Remaindering){count, primes, allocate(count, sizeof(Residue)), integers_new(2 * count),
                         integers_new(DEEPEST)};
  find_products(tree, (Node){.count = count});
  mpz_set_ui(tree->scratch, 1);
  return find_inverses(tree, (Node){.count = count});
}

void remaindering_release(Remaindering *tree) {
  if (!tree->count)
    return;
  free(tree->inverses);
  integers_free(tree->products, 2 * tree->count);
  integers_free(tree->scratch, DEEPEST);
  *tree = (Remaindering){0};
}

// Leaves the node's sum in the scratch of its depth.
static void combine(Remaindering *tree, Node node, const Residue *residues) {
  mpz_ptr sum = tree->scratch + node.depth;
  if (node.count == 1) {
    size_t i = node.first;
    mpz_set_ui(sum, residue_product(residues[i], tree->inverses[i], tree->primes[i]));
    return;
  }
  combine(tree, lower_half(node), residues);
  mpz_mul(sum, sum + 1, product_of(tree, upper_half(node)));
  combine(tree, upper_half(node), residues);
  mpz_addmul(sum, sum + 1, product_of(tree, lower_half(node)));
}

void combine_residues(Remaindering *tree, const Residue *residues, mpz_ptr integer) {
  combine(tree, (Node){.count = tree->count}, residues);
  mpz_mod(integer, tree->scratch, tree->products);
}
