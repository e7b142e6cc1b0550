"""A plan in its bin, and an instance's boxes laid out beside theirs."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from binpack.analysis.tables import amount, measure_labels, size_text
from binpack.arrays import Floats
from binpack.classes import type_names
from binpack.figures.cuboids import edges, solids
from binpack.figures.style import (
    GREY,
    INK,
    MUTED,
    ON_COLOUR,
    PALETTE,
    RED,
    Figure,
    Trace,
    as_text,
    axis_3d,
    figure,
)
from binpack.model import Instance, Plan
from binpack.packing.check import balance_target, centre_of_gravity
from binpack.units import labelled

COLOURINGS = ("type", "weight", "order")
MAX_LAID_OUT = 300
EYE = np.array([1.35, 1.6, 1.0])  # the starting view


class Paint(NamedTuple):
    """A number for each box, how the numbers become colours, and the legend's entries."""

    shades: Floats
    colouring: dict[str, Any]
    legend: list[Trace]


def by_category(categories: Sequence[int], names: Sequence[str] = (), colours: Sequence[str] = PALETTE) -> Paint:
    count = len(colours)
    steps = [[(index + end) / count, colour] for index, colour in enumerate(colours) for end in (0, 1)]
    colouring = {"colorscale": steps, "cmin": -0.5, "cmax": count - 0.5, "showscale": False}
    # Past the palette the colours repeat, and a legend would mislead.
    legend = [
        {
            "type": "scatter3d",
            "x": [None],
            "y": [None],
            "z": [None],
            "mode": "markers",
            "name": as_text(name, 24),
        }
        | {"marker": {"symbol": "square", "size": 9, "color": colour}, "showlegend": True}
        for name, colour in zip(names if len(names) <= count else (), colours, strict=False)
    ]
    return Paint(np.asarray(categories, dtype=float) % count, colouring, legend)


def _by_type(instance: Instance, boxes: Sequence[int]) -> Paint:
    names = type_names(instance)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return by_category([numbers[names[box]] for box in boxes], list(numbers))


def paint_plan(instance: Instance, plan: Plan, colouring: str) -> Paint:
    if colouring == "type":
        return _by_type(instance, plan.boxes.tolist())
    if colouring == "weight":
        title, shades = (
            measure_labels(instance)[-1],
            np.array([box.weight for box in instance.boxes])[plan.boxes],
        )
    else:
        title, shades = "Step", np.arange(1.0, len(plan.table) + 1)
    bar = {"title": {"text": as_text(title)}, "thickness": 12, "len": 0.6, "outlinewidth": 0}
    low, high = float(shades.min()), float(shades.max())
    scale = {
        "colorscale": "Viridis",
        "reversescale": True,
        "cmin": low,
        "cmax": high if high > low else low + 1,
    }
    return Paint(shades, scale | {"colorbar": bar}, [])


def packing_figure(
    instance: Instance,
    plan: Plan,
    paint: Paint | None = None,
    *,
    loaded: int | None = None,
    balance: bool = False,
    see_through: bool = False,
    compact: bool = False,
    extras: Sequence[Trace] = (),
) -> Figure:
    """The first `loaded` boxes, at true proportions. A `compact` figure has no axes and no legend."""
    paint = paint or paint_plan(instance, plan, "type")
    shown = Plan(*plan.scores, plan.table[:loaded])
    room = np.array(instance.bin.size, dtype=float)
    traces = [edges(np.zeros((1, 3)), room[None], MUTED, 3)]
    if len(shown.table):
        colouring = paint.colouring | ({"showscale": False} if compact else {})
        colouring |= {"opacity": 0.12} if see_through else {}
        traces.append(solids(shown.corners, shown.sizes, paint.shades[:loaded], _hover(instance, shown), **colouring))
        traces.append(edges(shown.corners, shown.sizes, GREY if see_through else ON_COLOUR, 1.5, room.max() / 900))
        traces += paint.legend + (_balance_marks(instance, shown) if balance else [])
    return _scene(
        [*traces, *extras], room, instance.length_unit, 0.82 if compact else 0.94, axes=not compact, legend=not compact
    )


def _hover(instance: Instance, plan: Plan) -> list[str]:
    about = {
        index: f"{as_text(box.name, 40)}<br>weight {as_text(amount(box.weight, instance.weight_unit))}"
        for index, box in enumerate(instance.boxes)
    }
    unit = as_text(instance.length_unit)
    return [
        f"{step}. {about[int(box)]}<br>{a:.10g} × {b:.10g} × {c:.10g} {unit}<br>at {x:.10g}, {y:.10g}, {z:.10g}"
        for step, (box, x, y, z, a, b, c) in enumerate(plan.table.tolist(), start=1)
    ]


def _balance_marks(instance: Instance, plan: Plan) -> list[Trace]:
    """Each point has a flagpole, since it lies hidden inside the load."""
    marks = (
        ("Centre of gravity", centre_of_gravity(instance, plan), {"color": RED, "size": 7}, "solid"),
        (
            "Its target",
            balance_target(instance, plan),
            {"color": INK, "size": 9, "symbol": "circle-open"},
            "dot",
        ),
    )
    return [
        {
            "type": "scatter3d",
            **{"x": [x, x], "y": [y, y], "z": [z, instance.bin.height * 1.2]},
            "mode": "lines+markers",
            "name": name,
            "marker": marker,
            "line": {"color": marker["color"], "width": 4, "dash": dash},
            "text": f"{name}<br>at {amount(x)}, {amount(y)}, {amount(z)}",
            "hoverinfo": "text",
        }
        for name, point, marker, dash in marks
        for x, y, z in [point.tolist()]
    ]


def box_numbers(plan: Plan, numbers: Sequence[int]) -> list[dict[str, Any]]:
    """Scene annotations: each box's number on a face of it that the starting view shows, if there is one."""
    low, high = plan.corners, plan.corners + plan.sizes
    labels = []
    for number, middle, far_corner in zip(numbers, (low + high) / 2, high, strict=True):
        for axis in (2, 1, 0):
            spot = np.where(np.arange(3) == axis, far_corner, middle)
            # The line of sight is inside a box from when it has passed all near planes to the first far one.
            enters, leaves = ((low - spot) / EYE).max(axis=1), ((high - spot) / EYE).min(axis=1)
            if not (leaves > np.maximum(enters, 0) + 1e-9).any():
                look = {"showarrow": False, "bgcolor": "rgba(255,255,255,0.75)", "font": {"color": ON_COLOUR}}
                labels.append(dict(zip("xyz", spot.tolist(), strict=True)) | {"text": str(number)} | look)
                break
    return labels


def instance_figure(instance: Instance) -> Figure:
    """One box of each kind on the floor, in rows, beside the empty bin."""
    kinds = sorted(range(min(len(instance.boxes), MAX_LAID_OUT)), key=lambda kind: -instance.boxes[kind].height)
    boxes = [instance.boxes[kind] for kind in kinds]
    sizes = np.array([(box.length, box.width, box.height) for box in boxes], dtype=float)
    room = np.array(instance.bin.size, dtype=float)
    gap = 0.25 * float(sizes[:, :2].mean())
    row_length = max(room[0], 1.35 * math.sqrt(float(np.prod(sizes[:, :2] + gap, axis=1).sum())))
    corners = np.zeros_like(sizes)
    x, y, row_depth = 0.0, room[1] + 2 * gap, 0.0
    for corner, size in zip(corners, sizes, strict=True):
        if x and x + size[0] > row_length:
            x, y, row_depth = 0.0, y + row_depth + gap, 0.0
        corner[:2] = x, y
        x, row_depth = x + size[0] + gap, max(row_depth, size[1])
    hover = [
        f"{as_text(box.name, 40)}<br>{as_text(size_text(tuple(size), instance.length_unit))}<br>"
        f"weight {as_text(amount(box.weight, instance.weight_unit))}, quantity {box.quantity:,}"
        for box, size in zip(boxes, sizes.tolist(), strict=True)
    ]
    paint, extent = _by_type(instance, kinds), np.maximum(room, (corners + sizes).max(axis=0))
    traces = [
        edges(np.zeros((1, 3)), room[None], INK, 3) | {"name": "the bin", "showlegend": True},
        solids(corners, sizes, paint.shades, hover, **paint.colouring),
        edges(corners, sizes, ON_COLOUR, 1.5, extent.max() / 900),
    ]
    return _scene(traces + paint.legend, extent, instance.length_unit, 0.76, axes=False, legend=True)


def _scene(traces: list[Trace], extent: Floats, unit: str, distance: float, *, axes: bool, legend: bool) -> Figure:
    """Fixed ranges at one scale on all axes, so that proportions are true and nothing jumps."""
    low, high = -0.05 * extent, extent * (1.1, 1.1, 1.22)
    proportions = (high - low) / np.linalg.norm(high - low) * 1.78
    scene: dict[str, Any] = {
        f"{name}axis": axis_3d(
            labelled(name, unit) if axes else " ", range=[start, end], showticklabels=axes, showgrid=False
        )
        for name, start, end in zip("xyz", low.tolist(), high.tolist(), strict=True)
    }
    scene |= {"aspectmode": "manual", "aspectratio": dict(zip("xyz", proportions.tolist(), strict=True))}
    eye = dict(zip("xyz", (EYE * distance).tolist(), strict=True))
    scene["camera"] = {"eye": eye, "center": {"x": 0, "y": 0, "z": -0.15}}
    return figure(traces, scene=scene, showlegend=legend, margin={"l": 0, "r": 0, "t": 0, "b": 0})
