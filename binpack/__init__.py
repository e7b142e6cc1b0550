"""Multi-objective 3D bin packing with NSGA-II. The names here are the public API."""

from binpack.classes import generate
from binpack.errors import InputError
from binpack.model import Bin, Box, Instance, Plan, Run, Settings
from binpack.search.loop import Search, solve

__all__ = ["Bin", "Box", "InputError", "Instance", "Plan", "Run", "Search", "Settings", "generate", "solve"]
