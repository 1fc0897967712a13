"""Pyomo calls the `boxwise` on PATH as it calls any AMPL solver, and reads its answers back."""

import logging
import math
import re
import unittest
from pathlib import Path

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.common.log import LoggingIntercept
from pyomo.opt import TerminationCondition

# Pyomo warns of every answer that is not optimal.
logging.getLogger("pyomo.core").setLevel(logging.ERROR)


def solve(model, **options):
    """Gives what the solver said, and leaves its values in the model."""
    return pyo.SolverFactory("boxwise").solve(model, options=options).solver


def disc():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(-2, 2))
    model.y = pyo.Var(bounds=(-2, 2))
    model.inside = pyo.Constraint(expr=model.x**2 + model.y**2 <= 1)
    return model


class Pyomo(unittest.TestCase):
    def test_the_manual_s_example(self):
        manual = (Path(__file__).parents[2] / "docs/ampl.md").read_text(encoding="utf-8")
        names = {"print": lambda *_: None}
        exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
        can = names["can"]
        self.assertEqual(names["results"].solver.termination_condition, TerminationCondition.optimal)
        radius = (330 / (2 * math.pi)) ** (1 / 3)
        self.assertAlmostEqual(can.radius.value, radius, delta=0.01)
        self.assertAlmostEqual(can.height.value, 2 * radius, delta=0.02)
        least = 6 * math.pi * radius**2
        self.assertTrue(least - 1e-3 <= can.bestbound[can.area] <= least)

    def test_integers_ranges_shared_expressions_and_a_maximum(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(bounds=(0, 10))
        model.n = pyo.Var(domain=pyo.Integers, bounds=(0, 9))
        model.on = pyo.Var(domain=pyo.Binary)
        model.output = pyo.Expression(expr=model.x * model.n)
        model.window = pyo.Constraint(expr=(2, model.output, 7.5))
        model.switch = pyo.Constraint(expr=model.x <= 1 + 2 * model.on)
        gain = model.output - (model.n - 3.2) ** 2 + pyo.log(1 + model.x) - model.on / 4
        model.gain = pyo.Objective(expr=gain, sense=pyo.maximize)
        self.assertEqual(solve(model, rel_eps_f=1e-8).termination_condition, TerminationCondition.optimal)
        self.assertEqual((model.n.value, model.on.value), (3, 1))
        self.assertAlmostEqual(model.x.value, 2.5, places=5)

    def test_the_global_minimum_is_found_from_a_start_in_another_valley(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(bounds=(-3, 3), initialize=1)
        model.cost = pyo.Objective(expr=(model.x**2 - 1) ** 2 + (model.x + 1) ** 2 / 10)
        solve(model)
        self.assertAlmostEqual(model.x.value, -1, places=3)

    def test_a_model_without_an_objective_gets_a_feasible_point(self):
        model = disc()
        model.curve = pyo.Constraint(expr=model.y == pyo.exp(model.x) - 0.5)
        self.assertEqual(solve(model).termination_condition, TerminationCondition.optimal)
        self.assertAlmostEqual(model.y.value, math.exp(model.x.value) - 0.5, places=7)
        self.assertLessEqual(model.x.value**2 + model.y.value**2, 1 + 1e-12)

    def test_an_equation_of_a_tiny_scale_is_met_with_the_default_settings(self):
        # A strong acid at 1e-7 mol/l, where water's own ions matter: h*(h - 1e-7) = 1e-14.
        model = pyo.ConcreteModel()
        model.h = pyo.Var(bounds=(1e-14, 1))
        model.oh = pyo.Var(bounds=(1e-14, 1))
        model.water = pyo.Constraint(expr=model.h * model.oh == 1e-14)
        model.charge = pyo.Constraint(expr=model.h == model.oh + 1e-7)
        self.assertEqual(solve(model).termination_condition, TerminationCondition.optimal)
        self.assertAlmostEqual(model.h.value / 1e-7, (1 + math.sqrt(5)) / 2, places=6)

    def test_a_piecewise_linear_cost_is_minimised_in_each_formulation(self):
        for formulation in ("INC", "CC", "DCC", "MC"):
            with self.subTest(formulation):
                model = pyo.ConcreteModel()
                model.x = pyo.Var(bounds=(0, 4))
                model.y = pyo.Var()
                model.curve = pyo.Piecewise(
                    model.y,
                    model.x,
                    pw_pts=[0, 1, 2.1, 3.3, 4],
                    f_rule=[3, 1.2, 2.5, 0.7, 2],
                    pw_constr_type="EQ",
                    pw_repn=formulation,
                )
                model.cost = pyo.Objective(expr=model.y + model.x / 10)
                self.assertEqual(solve(model).termination_condition, TerminationCondition.optimal)
                self.assertAlmostEqual(model.x.value, 3.3, delta=0.01)
                self.assertAlmostEqual(model.y.value, 0.7, delta=0.002)

    def test_infeasible_leaves_no_values(self):
        model = disc()
        model.far = pyo.Constraint(expr=model.x * model.y >= 0.6)
        model.cost = pyo.Objective(expr=model.x)
        self.assertEqual(solve(model).termination_condition, TerminationCondition.infeasible)
        self.assertIsNone(model.x.value)

    def test_a_stopped_run_is_not_called_optimal(self):
        model = disc()
        model.cost = pyo.Objective(expr=pyo.sin(9 * model.x) * pyo.cos(7 * model.y) + model.x * model.y)
        self.assertEqual(solve(model, max_nodes=1).termination_condition, TerminationCondition.maxIterations)

    def test_a_wrong_option_is_named(self):
        model = disc()
        with LoggingIntercept() as log, self.assertRaises(ApplicationError):
            solve(model, tol=1e-6)
        self.assertIn("there is no option `tol`", log.getvalue())


if __name__ == "__main__":
    unittest.main()
