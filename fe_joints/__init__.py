"""Finite-element verification of closed-form models for bonded and bolted joints.

    result = fe_joints.verify(fe_joints.load_case("joint.toml"))
    fe_joints.write_report(result, "out")

Each name is imported on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fe_joints.errors import FeJointsError, InputError, MeshError, SetupError, SolveError
from fe_joints.version import __version__

if TYPE_CHECKING:
    from fe_joints.convergence.assess import assess
    from fe_joints.decks import export
    from fe_joints.decks.verifying.case import load_deck
    from fe_joints.inputs.case import Case
    from fe_joints.joints import build_case, load_case, template
    from fe_joints.optimization import optimize
    from fe_joints.papers import reproduce
    from fe_joints.report.plots import plot
    from fe_joints.report.viewer import picture, view
    from fe_joints.report.writer import write_report
    from fe_joints.results import Result
    from fe_joints.results.storage import load_result
    from fe_joints.sweeps import sweep
    from fe_joints.verification import verify
    from fe_joints.verification.table import converge

_MODULES = {
    "Case": "inputs.case",
    "Result": "results",
    "assess": "convergence.assess",
    "build_case": "joints",
    "converge": "verification.table",
    "export": "decks",
    "load_case": "joints",
    "load_deck": "decks.verifying.case",
    "load_result": "results.storage",
    "optimize": "optimization",
    "picture": "report.viewer",
    "plot": "report.plots",
    "reproduce": "papers",
    "sweep": "sweeps",
    "template": "joints",
    "verify": "verification",
    "view": "report.viewer",
    "write_report": "report.writer",
}

__all__ = [
    "Case",
    "FeJointsError",
    "InputError",
    "MeshError",
    "Result",
    "SetupError",
    "SolveError",
    "__version__",
    "assess",
    "build_case",
    "converge",
    "export",
    "load_case",
    "load_deck",
    "load_result",
    "optimize",
    "picture",
    "plot",
    "reproduce",
    "sweep",
    "template",
    "verify",
    "view",
    "write_report",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'fe_joints' has no attribute '{name}'")
    return getattr(import_module(f"fe_joints.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
