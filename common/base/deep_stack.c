#include "common/base/deep_stack.h"

#include "common/base/platform.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

enum {
  STACK_BYTES = 100 << 20, // Linux leaves 128 MB free below the stack, whatever the limit was at the start
  GUARD_BYTES = 1 << 20,
};

// makecontext() passes no pointers.
static struct {
  Main *run;
  int argc, result;
  char **argv;
} call;

static void make_the_call(void) { call.result = call.run(call.argc, call.argv); }

static bool raise_the_limit(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0)
    return false;
  return limit.rlim_cur >= STACK_BYTES ||
         setrlimit(RLIMIT_STACK, &(struct rlimit){STACK_BYTES, limit.rlim_max}) == 0;
}

static bool call_on_new_stack(void) {
  char *stack = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN, -1, 0);
  ucontext_t caller;
  ucontext_t callee;
  if (stack == MAP_FAILED || mprotect(stack, GUARD_BYTES, PROT_NONE) != 0 || getcontext(&callee) != 0)
    return false;
  callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_BYTES};
  callee.uc_link = &caller;
  makecontext(&callee, make_the_call, 0);
  return swapcontext(&caller, &callee) == 0;
}

// The process's own stack is preferred, as debuggers and sanitizers know it.
bool run_on_deep_stack(Main *run, int argc, char **argv, int *result, Error *error) {
  call.run = run;
  call.argc = argc;
  call.argv = argv;
  if (!platform_owns_process() || raise_the_limit())
    make_the_call();
  else if (!call_on_new_stack())
    return run_failed(error, "cannot reserve %d MiB for the stack: %s; raise `ulimit -s` or `ulimit -v`",
                      STACK_BYTES >> 20, strerror(errno));
  *result = call.result;
  return true;
}
