"""Convergence curves. A point's `customdata` is its generation."""

from binpack.analysis.convergence import convergence
from binpack.analysis.tables import objective_labels
from binpack.arrays import Floats
from binpack.figures.style import GREY, SKY, Figure, Trace, axis, figure
from binpack.model import Run


def convergence_figures(run: Run) -> list[Figure]:
    """One for each objective, and one for the hypervolume."""
    curves = convergence(run)

    def line(values: Floats, name: str, **style: object) -> Trace:
        return {
            "type": "scatter",
            "x": curves.generations,
            "y": values.tolist(),
            "customdata": curves.generations,
            "mode": "lines" if len(values) > 1 else "markers",
            "name": name,
            "line": style,
            "hovertemplate": "generation %{x}: %{y:,.5~g}",
        }

    def chart(title: str, *lines: Trace) -> Figure:
        return figure(list(lines), xaxis=axis("Generation"), yaxis=axis(title), showlegend=True, hovermode="x")

    return [
        *(
            chart(title, line(best, "Best", color=SKY, width=3), line(mean, "Mean", color=GREY, dash="dot"))
            for title, best, mean in zip(objective_labels(run.instance), curves.best.T, curves.mean.T, strict=True)
        ),
        chart("Hypervolume", line(curves.hypervolume, "Whole front", color=SKY, width=3)),
    ]
