"""Storm as a process: prints a model's probability of delivery, and the time to parse, build and check it.

usage: storm_check.py MODEL ENGINE SOLVER LIMIT
After LIMIT seconds of that, SIGALRM ends it.
"""

import signal
import sys
import time

import stormpy  # type: ignore[import-untyped, import-not-found, unused-ignore]

path, engine_name, solver_name, limit = sys.argv[1:]
engine = stormpy.Engine(engine_name)
environment = stormpy.Environment()  # unlike the default one, it spends no time on sound bounds
environment.solver().set_linear_equation_solver_type(
    getattr(stormpy.environments.EquationSolverType, solver_name.upper())
)
signal.setitimer(signal.ITIMER_REAL, float(limit))
start = time.perf_counter()
program = stormpy.parse_prism_program(path)
query = stormpy.parse_property('P=? [F "delivered"]', program)
model = stormpy.build_model(program, [query], engine=engine)
result = stormpy.model_checking(model, query, only_initial_states=True, engine=engine, environment=environment)
delivery = stormpy.filter_initial_states(result, model).get_min()
seconds = time.perf_counter() - start
signal.setitimer(signal.ITIMER_REAL, 0)
print(f"Result: {delivery}\nSeconds: {seconds}")
