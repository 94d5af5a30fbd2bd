// A coefficient times the common denominator so far is mostly a whole number, which the Chinese remainder
// theorem gives as soon as the primes' product is longer. Otherwise rational reconstruction finds the factor
// that the denominator lacks.
#include "common/formula/coefficients.h"

#include "common/markov/reconstruction.h"
#include "common/markov/remaindering.h"

#include <sys/param.h>

// A wrong number is this much shorter than the modulus once in 2^39 times, and the final check then fails.
enum { SPARE_BITS_OF_A_COEFFICIENT = 40 };

static size_t lowest_degree_below(const Image *image) {
  size_t degree = 0;
  while (!image->coefficients.items[image->numerator_length + degree])
    degree++;
  return degree;
}

// A prime that divides a resultant or an outermost coefficient gives an image with fewer terms.
static size_t fullness_of(const Image *image) {
  return image->coefficients.count - lowest_degree_below(image);
}

typedef VECTOR(const Image *) ImageList;

static ImageList fullest_images(const Images *images) {
  const Image *best = images->items;
  FOR_EACH (image, *images)
    best = fullness_of(image) > fullness_of(best) ? image : best;
  ImageList list = {0};
  PUSH(list, best);
  FOR_EACH (image, *images)
    if (image != best && fullness_of(image) == fullness_of(best) &&
        image->numerator_length == best->numerator_length &&
        image->coefficients.count == best->coefficients.count)
      PUSH(list, image);
  return list;
}

typedef struct {
  Remaindering tree;
  mpz_t modulus, number, factor;
} Workspace;

// Brings the number between minus and plus half the modulus, and says whether it is far shorter than that.
static bool is_short(Workspace *work) {
  mpz_mod(work->number, work->number, work->modulus);
  size_t bits = mpz_sizeinbase(work->modulus, 2);
  if (mpz_sizeinbase(work->number, 2) + 1 >= bits)
    mpz_sub(work->number, work->number, work->modulus);
  return mpz_sizeinbase(work->number, 2) + SPARE_BITS_OF_A_COEFFICIENT <= bits;
}

static bool lift_one(Lifting *lifting, Workspace *work, const Residue *residues, mpq_ptr coefficient) {
  combine_residues(&work->tree, residues, work->number);
  mpz_mul(work->number, work->number, lifting->denominator);
  if (!is_short(work)) {
    mpz_mod(work->number, work->number, work->modulus);
    if (!reconstruct_small_denominator(work->factor, work->number, work->modulus,
                                       SPARE_BITS_OF_A_COEFFICIENT))
      return false;
    mpz_mul(work->number, work->number, work->factor);
    is_short(work);
    mpz_mul(lifting->denominator, lifting->denominator, work->factor);
  }
  mpq_set_num(coefficient, work->number);
  mpq_set_den(coefficient, lifting->denominator);
  mpq_canonicalize(coefficient);
  return true;
}

static void restart(Lifting *lifting) {
  polynomial_release(&lifting->found);
  lifting->done = 0;
  mpz_set_ui(lifting->denominator, 1);
}

// Step 2k is the term of degree k above the line, and step 2k + 1 that below it.
static bool lift_in_turn(Lifting *lifting, Workspace *work, const ImageList *images) {
  size_t above = lifting->numerator_length, below = lifting->found.count - above;
  Residue *residues = allocate(images->count, sizeof *residues);
  for (; lifting->done < 2 * MAX(above, below); lifting->done++) {
    size_t degree = lifting->done / 2, index = lifting->done % 2 ? above + degree : degree;
    if (degree >= (lifting->done % 2 ? below : above))
      continue;
    for (size_t i = 0; i < images->count; i++)
      residues[i] = images->items[i]->coefficients.items[index];
    if (!lift_one(lifting, work, residues, &lifting->found.items[index]))
      break;
  }
  free(residues);
  return lifting->done == 2 * MAX(above, below);
}

static bool lift_from(Lifting *lifting, const ImageList *images) {
  uint64_t *primes = allocate(images->count, sizeof *primes);
  Workspace work;
  mpz_init_set_ui(work.modulus, 1);
  mpz_inits(work.number, work.factor, NULL);
  for (size_t i = 0; i < images->count; i++)
    mpz_mul_ui(work.modulus, work.modulus, primes[i] = images->items[i]->prime);
  bool is_whole =
      remaindering_init(&work.tree, primes, images->count) && lift_in_turn(lifting, &work, images);
  remaindering_release(&work.tree);
  mpz_clears(work.modulus, work.number, work.factor, NULL);
  free(primes);
  return is_whole;
}

bool lift_coefficients(Lifting *lifting, const Images *images) {
  ImageList list = fullest_images(images);
  const Image *model = list.items[0];
  if (model->coefficients.count != lifting->found.count ||
      model->numerator_length != lifting->numerator_length) {
    restart(lifting);
    lifting->numerator_length = model->numerator_length;
    while (lifting->found.count < model->coefficients.count)
      add_coefficient(&lifting->found);
  }
  // Many ranks bring more images than are needed, and each makes every coefficient dearer.
  bool is_whole;
  size_t count = list.count;
  do {
    list.count = lifting->primes = MIN(count, lifting->primes + lifting->primes / 2 + 1);
    is_whole = lift_from(lifting, &list);
  } while (!is_whole && list.count < count);
  RELEASE(list);
  return is_whole;
}

RationalFunction take_function(Lifting *lifting) {
  RationalFunction function = {0};
  for (size_t i = 0; i < lifting->found.count; i++)
    mpq_swap(add_coefficient(i < lifting->numerator_length ? &function.numerator : &function.denominator),
             &lifting->found.items[i]);
  restart(lifting);
  return function;
}
