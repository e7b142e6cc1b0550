"""`binpack study`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from binpack.cli.common import CommaList, given, say, warn_of_compiling
from binpack.study.cluster import on_cluster
from binpack.study.design import SWEEP, Study
from binpack.study.runner import on_this_machine, run_study

WORDS, WHOLE, DECIMAL = CommaList(click.STRING), CommaList(click.INT), CommaList(click.FLOAT)


@click.command()
@click.option("--classes", type=WHOLE, help="[default: all seven]")
@click.option("--scenarios", type=WORDS, help="[default: 50-small,100-big,100-small]")
@click.option("--repeats", type=int, help="Seeds for each setting.  [default: 10]")
@click.option("--generations", type=WHOLE, help="Shorter counts are read off the longest run.  [default: 500]")
@click.option("--method", "methods", type=WORDS, help="paper, enhanced or both.  [default: paper]")
@click.option("--population", "populations", type=WHOLE, help="[default: 100]")
@click.option("--mutation", "mutations", type=DECIMAL, help="[default: 0.1]")
@click.option("--shape", "shapes", type=WORDS, help="cube, long, flat or tall.  [default: cube]")
@click.option("--misfit", "misfits", type=WORDS, help="skip, stop or both.  [default: skip]")
@click.option("--seed", type=int, help="The first seed.  [default: 1]")
@click.option("--sweep", is_flag=True, help="Use the parameter grid of Tables 6 to 8.")
@click.option("--workers", type=click.IntRange(1, 1024), help="[default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster instead.")
@click.option("-o", "--output", metavar="FOLDER", required=True, help="Repeat the command to resume in it.")
def study(sweep: bool, workers: int | None, scheduler: str | None, output: str, **lists: Any) -> None:
    """Run many searches over the paper's classes, and write FOLDER/runs.csv."""
    design = Study(**(SWEEP if sweep else {}) | given(**lists))
    with ExitStack() as stack:
        if scheduler is None:
            warn_of_compiling(design.methods)
        runner = on_this_machine(workers) if scheduler is None else stack.enter_context(on_cluster(scheduler, say))
        bar = None

        def show(finished: int, total: int) -> None:
            nonlocal bar
            if bar is None:
                if finished:
                    say(f"Resuming: {finished:,} of {total:,} runs are finished.")
                bar = stack.enter_context(tqdm(total=total, initial=finished, unit="run", mininterval=0.5))
            bar.update(finished - bar.n)

        run_study(design, output, runner, show)
    say(f"Wrote {Path(output, 'runs.csv')}.")
