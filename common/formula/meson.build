common_sources += files(
  'chain_formula.c',
  'coefficients.c',
  'flint.c',
  'function_table.c',
  'image.c',
  'image_jobs.c',
  'integer_polynomial.c',
  'interpolation.c',
  'polynomial_system.c',
  'power_series.c',
  'rational_function.c',
  'threshold.c',
)

# FLINT is loaded on first use, so the build takes its headers, and the name by which a program would load it.
flint_path = cc.run(
  '''
  #define _GNU_SOURCE
  #include <dlfcn.h>
  #include <stdio.h>
  int main(void) {
    Dl_info library;
    return !dladdr(dlsym(RTLD_DEFAULT, "flint_malloc"), &library) || fputs(library.dli_fname, stdout) < 0;
  }
  ''',
  args: '-Wl,--no-as-needed',
  dependencies: [cc.find_library('flint'), cc.find_library('dl', required: false)],
  name: 'where FLINT is',
)
if not flint_path.compiled() or flint_path.returncode() != 0
  error('a program that uses FLINT does not run; is its folder on the path of the loader?')
endif
common_sources += configure_file(
  output: 'flint_path.h',
  configuration: {'FLINT_PATH': '"@0@"'.format(flint_path.stdout())},
)
