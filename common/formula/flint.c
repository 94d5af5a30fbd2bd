#include "common/formula/flint.h"

#include "common/base/memory.h"
#include "common/formula/flint_path.h"

#include <dlfcn.h>
#include <string.h>

Flint flint;

static void *allocate_bytes(size_t size) { return allocate(size, 1); }
static void *reallocate_bytes(void *block, size_t size) { return reallocate(block, size, 1); }

// Where the build found it, or else by that name on the loader's path.
static void *open_library(void) {
  void *library = dlopen(FLINT_PATH, RTLD_LAZY);
  const char *slash = strrchr(FLINT_PATH, '/');
  return library || !slash ? library : dlopen(slash + 1, RTLD_LAZY);
}

bool load_flint(Error *error) {
  static bool is_loaded;
  if (is_loaded)
    return true;
  void *library = open_library();
  __typeof__(&__flint_set_memory_functions) set_memory_functions =
      library ? dlsym(library, "__flint_set_memory_functions") : NULL;
  is_loaded = set_memory_functions != NULL;
#define BIND_FUNCTION(name) is_loaded = is_loaded && (flint.name = dlsym(library, #name));
  FLINT_FUNCTIONS(BIND_FUNCTION)
#undef BIND_FUNCTION
  if (!is_loaded)
    return run_failed(error, "a formula needs the library FLINT, which cannot be loaded: %s", dlerror());
  // So that running out of memory is reported as it is elsewhere.
  set_memory_functions(allocate_bytes, allocate_zeroed, reallocate_bytes, free);
  return true;
}

void set_coefficient(fmpz_poly_t polynomial, size_t degree, mpz_srcptr integer) {
  fmpz *number = flint._fmpz_vec_init(1);
  flint.fmpz_set_mpz(number, integer);
  flint.fmpz_poly_set_coeff_fmpz(polynomial, (slong)degree, number);
  flint._fmpz_vec_clear(number, 1);
}
