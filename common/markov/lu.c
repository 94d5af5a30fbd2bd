// UMFPACK is loaded on first use. It brings a BLAS, Fortran's run time and OpenMP with it, which would
// slow the start of every rank, and a BLAS can be kept to one thread only before it is loaded.
#include "common/markov/lu.h"

#include "common/base/footprint.h"
#include "common/base/vector.h"

#include <assert.h>
#include <dlfcn.h>
#include <string.h>
#include <sys/mman.h>

#if __has_include(<umfpack.h>)
#include <umfpack.h>
#else
#include <suitesparse/umfpack.h>
#endif

#define QUOTE(number) #number
#define NAME_OF_VERSION(number) "libumfpack.so." QUOTE(number)
#define LIBRARY_NAME NAME_OF_VERSION(UMFPACK_MAIN_VERSION)
#define BIND(lu, name) ((lu)->name = dlsym((lu)->library, "umfpack_dl_" #name))

struct Lu {
  void *library, *factors;
  double control[UMFPACK_CONTROL];
  __typeof__(&umfpack_dl_defaults) defaults;
  __typeof__(&umfpack_dl_triplet_to_col) triplet_to_col;
  __typeof__(&umfpack_dl_qsymbolic) qsymbolic;
  __typeof__(&umfpack_dl_numeric) numeric;
  __typeof__(&umfpack_dl_solve) solve;
  __typeof__(&umfpack_dl_free_symbolic) free_symbolic;
  __typeof__(&umfpack_dl_free_numeric) free_numeric;
};

// Ranks already fill the cores, and threads would change the order of sums.
static void forbid_threads(void) {
  const char *const variables[] = {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS",
                                   "BLIS_NUM_THREADS"};
  for (size_t i = 0; i < LENGTH(variables); i++)
    setenv(variables[i], "1", true);
}

// AMD is linked in the usual way, so its folder is that of the SuiteSparse that the build chose.
static void *open_beside_amd(const char *name, int flags) {
  Dl_info amd;
  const char *slash = dladdr(amd_l_order, &amd) ? strrchr(amd.dli_fname, '/') : NULL;
  if (!slash)
    return NULL;
  char *path = format_string("%.*s/%s", (int)(slash - amd.dli_fname), amd.dli_fname, name);
  void *library = dlopen(path, flags);
  free(path);
  return library;
}

static void *open_library(void) {
  forbid_threads();
  void *library = open_beside_amd(LIBRARY_NAME, RTLD_LAZY | RTLD_NODELETE);
  return library ? library : dlopen(LIBRARY_NAME, RTLD_LAZY | RTLD_NODELETE);
}

static bool has_room_for(size_t bytes) {
  void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

// OpenBLAS maps a large buffer at its first call. If a limit on memory refuses that, some versions retry for
// ever, and others exit with status 1. So that call is made here, on a system of one equation.
static void open_with_buffers(void *context) {
  typedef void Dtrsm(const char *, const char *, const char *, const char *, const int *, const int *,
                     const double *, const double *, const int *, double *, const int *);
  enum { BUFFER_BYTES = 129 << 20 };
  Lu *lu = context;
  lu->library = open_library();
  Dtrsm *dtrsm =
      lu->library && dlsym(lu->library, "openblas_get_config") ? dlsym(lu->library, "dtrsm_") : NULL;
  if (!dtrsm)
    return;
  if (!has_room_for(BUFFER_BYTES))
    memory_exhausted();
  const int one = 1;
  dtrsm("L", "U", "N", "N", &one, &one, &(double){1}, &(double){1}, &one, &(double){1}, &one);
}

static bool load(Lu *lu) {
  lu->library = dlopen(LIBRARY_NAME, RTLD_LAZY | RTLD_NOLOAD);
  if (!lu->library)
    reserve_outside_limit(open_with_buffers, lu);
  return lu->library && BIND(lu, defaults) && BIND(lu, triplet_to_col) && BIND(lu, qsymbolic) &&
         BIND(lu, numeric) && BIND(lu, solve) && BIND(lu, free_symbolic) && BIND(lu, free_numeric);
}

static void check(long status) {
  if (status == UMFPACK_ERROR_out_of_memory)
    memory_exhausted();
  assert(status >= UMFPACK_OK);
}

static void factor(Lu *lu, const Triplets *matrix, const uint32_t *pivots) {
  long size = (long)matrix->size;
  long *order = allocate(2 * matrix->size + 1 + matrix->count, sizeof *order);
  long *starts = order + size;
  long *rows = starts + size + 1;
  double *values = allocate(matrix->count, sizeof *values);
  for (long i = 0; i < size; i++)
    order[i] = pivots[i];
  check(lu->triplet_to_col(size, size, (long)matrix->count, matrix->rows, matrix->columns, matrix->values,
                           starts, rows, values, NULL));
  void *analysis = NULL;
  check(lu->qsymbolic(size, size, starts, rows, values, order, &analysis, lu->control, NULL));
  check(lu->numeric(starts, rows, values, analysis, &lu->factors, lu->control, NULL));
  lu->free_symbolic(&analysis);
  free(order);
  free(values);
}

Lu *lu_new(const Triplets *matrix, const uint32_t *pivots, Error *error) {
  Lu *lu = allocate_zeroed(1, sizeof *lu);
  if (!load(lu)) {
    run_failed(error, "cannot load UMFPACK, the part of SuiteSparse that solves large loops: %s", dlerror());
    lu_free(lu);
    return NULL;
  }
  lu->defaults(lu->control);
  lu->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  lu->control[UMFPACK_SYM_PIVOT_TOLERANCE] = 0;
  lu->control[UMFPACK_IRSTEP] = 0;
  factor(lu, matrix, pivots);
  return lu;
}

void lu_solve(const Lu *lu, const double *side, double *solution) {
  check(lu->solve(UMFPACK_A, NULL, NULL, NULL, solution, side, lu->factors, lu->control, NULL));
}

void lu_free(Lu *lu) {
  if (!lu)
    return;
  if (lu->factors)
    lu->free_numeric(&lu->factors);
  if (lu->library)
    dlclose(lu->library);
  free(lu);
}
