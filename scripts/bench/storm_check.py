"""Storm as a process: prints a model's probability of delivery, and the time to parse, build and check it.

usage: storm_check.py MODEL ENGINE SOLVER LIMIT
After LIMIT seconds of that, SIGALRM ends it. A model with rewards also gets their mean until "ended". One with a
parameter gets a formula, whose value at 1/1000 is printed.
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
texts = ['P=? [F "delivered"]', *['R=? [F "ended"]'] * bool(program.reward_models)]
queries = stormpy.parse_properties(";".join(texts), program)
is_parametric = program.has_undefined_constants
build = stormpy.build_model[stormpy.RationalFunction] if is_parametric else stormpy.build_model
model = build(program, queries, engine=engine)
results = []
for query in queries:
    result = stormpy.model_checking(model, query, only_initial_states=True, engine=engine, environment=environment)
    results.append(
        result.get_value(model.initial_states[0])
        if is_parametric
        else stormpy.filter_initial_states(result, model).get_min()
    )
seconds = time.perf_counter() - start
signal.setitimer(signal.ITIMER_REAL, 0)
if is_parametric:
    point = {parameter: stormpy.RationalFunctionCoefficient("1/1000") for parameter in results[0].gather_variables()}
    results = [float(results[0].evaluate(point))]
print(*(f"Result: {each}" for each in results), f"States: {model.nr_states}", f"Seconds: {seconds}", sep="\n")
