"""Exact, certified implicit equations of curves and surfaces, and CAD parts as implicit solids.

Every long call releases the GIL and stops on Ctrl-C. `threads` is 0 for one on each core, and
`timeout` is in seconds. What the command would say on standard error comes as a warning.
"""

from ._core import ArgumentError, Error, InputError, Timeout
from .equations import Crossing, Piece, Result, Shape, Sides, Verdict
from .equations import approximate, implicitize, verify
from .ideals import Cone, Fan, Knapsack, ScaledPolynomial, eliminate, fan, groebner, normal_form
from .jobs import Job, export, merge, rerun_talk, run_job, verify_job
from .matrices import Inversion, MatrixForm
from .models import Body, Face, Info, Skipped, info
from .pairs import Clearance, Clearances, Meeting, Meetings, clearance, meet, overlaps
from .patches import Origin, Patch, bezier, nurbs, prepare, read, to_bpt, triangle
from .pictures import Picture, render
from .polynomials import Number, Polynomial
from .queries import PatchSet
from .solids import CutCells, Grid, Solid, read_points, read_rays, solid

__all__ = [
    "ArgumentError", "Error", "InputError", "Timeout",
    "Clearance", "Clearances", "Meeting", "Meetings", "clearance", "meet", "overlaps",
    "Crossing", "Inversion", "MatrixForm",
    "Body", "Cone", "CutCells", "Face", "Fan", "Grid", "Info", "Job", "Knapsack", "Number",
    "Origin", "Patch", "PatchSet", "Picture", "Piece", "Polynomial", "Result", "ScaledPolynomial",
    "Shape", "Sides", "Skipped", "Solid", "Verdict",
    "approximate", "bezier", "eliminate", "export", "fan", "groebner", "implicitize", "info",
    "merge", "normal_form", "nurbs", "prepare", "read", "read_points", "read_rays", "render",
    "rerun_talk", "run_job", "solid", "to_bpt", "triangle", "verify", "verify_job",
]
