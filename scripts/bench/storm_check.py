"""Storm as a process: prints a model's probability of delivery.

usage: storm_check.py MODEL ENGINE SOLVER
"""

import sys

import stormpy  # type: ignore[import-untyped, import-not-found, unused-ignore]

path, engine_name, solver_name = sys.argv[1:]
engine = stormpy.Engine(engine_name)
environment = stormpy.Environment()  # unlike the default one, it spends no time on sound bounds
environment.solver().set_linear_equation_solver_type(
    getattr(stormpy.environments.EquationSolverType, solver_name.upper())
)
program = stormpy.parse_prism_program(path)
query = stormpy.parse_property('P=? [F "delivered"]', program)
model = stormpy.build_model(program, [query], engine=engine)
result = stormpy.model_checking(model, query, only_initial_states=True, engine=engine, environment=environment)
print("Result:", stormpy.filter_initial_states(result, model).get_min())
