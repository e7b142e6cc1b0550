import json
from functools import partial

import streamlit as st

from binpack.analysis.tables import front_table, picks_of, run_summary
from binpack.dashboard.chart import chart
from binpack.dashboard.running import FRONT_HEIGHT, require_run
from binpack.dashboard.settings_form import settings_form
from binpack.dashboard.shell import open_page
from binpack.dashboard.text import literal
from binpack.dashboard.widgets import download, go_to, link_to, plan_metrics, show_table, switch
from binpack.figures.convergence import convergence_figures
from binpack.figures.front import front_figure, replay_figure
from binpack.figures.packing import packing_figure
from binpack.files.disk import file_stem
from binpack.files.exports import front_csv
from binpack.files.opening import to_json
from binpack.model import METHODS

PROJECTIONS, CONVERGENCE, REPLAY, TABLE = "2D projections", "Convergence", "Replay", "Table"

you = open_page(__file__)
state = st.session_state
settings_form(you)
run = require_run(you, offer_run=False)
instance, selected, rival = run.instance, you.selected(run), you.rival(run)
select = partial(you.select, run)


def run_other_method() -> None:
    state["method"] = next(method for method in METHODS if method != run.settings.method)
    you.start()


def replay_from(generation: int) -> None:
    state.update(detail=REPLAY, replayed=generation)


def select_row() -> None:
    for row in state["front_table"]["selection"]["rows"]:
        select(row)


st.caption(f"**{literal(instance.name)}.** {run_summary(run)}")
front, packing = st.columns([6, 5], gap="medium")
with front:
    st.subheader("The front: click a point to see its packing", anchor=False)
    chart(
        front_figure(run, selected, rival),
        "front",
        "The front in three objectives",
        FRONT_HEIGHT,
        on_click=select,
    )
with packing:
    with st.container(horizontal=True, vertical_alignment="center"):
        picks = picks_of(run, selected)
        st.subheader(f"Plan {selected + 1}" + (f": {picks.lower()}" if picks else ""), anchor=False)
        link_to("packing", "Look closer")
    plan_metrics(instance, run.front[selected])
    chart(
        packing_figure(instance, run.front[selected], compact=True),
        "plan",
        "The selected plan",
        FRONT_HEIGHT - 95,
    )

with st.container(horizontal=True, vertical_alignment="center"):
    views = [PROJECTIONS, CONVERGENCE, REPLAY, TABLE] if len(run.history) > 1 else [PROJECTIONS, TABLE]
    detail = switch("More", views, "detail", label_visibility="collapsed")
    st.space("stretch")
    if not rival:
        st.button("Add the other method", on_click=run_other_method, help="Run it too, and show both fronts.")
    download("Save the run", lambda: to_json(run), f"{file_stem(instance.name)}-run.json")
    download("Front (CSV)", lambda: front_csv(run), f"{file_stem(instance.name)}-front.csv")

if detail == PROJECTIONS:
    for column, pair in zip(st.columns(3), ((0, 1), (0, 2), (1, 2)), strict=True):
        with column:
            chart(
                front_figure(run, selected, rival, pair),
                f"projection-{pair[0]}{pair[1]}",
                "The front in two objectives",
                300,
                on_click=select,
            )
    st.caption(
        "Each view hides one objective. A point that looks beaten here is on the front because of the hidden one."
    )
elif detail == CONVERGENCE:
    figures = you.memo("convergence", run, lambda: convergence_figures(run))
    for index, column in enumerate(st.columns(4)):
        with column:
            chart(figures[index], f"convergence-{index}", "Progress by generation", 300, on_click=replay_from)
    st.caption(
        "Hypervolume is the share of all conceivable scores that the front beats. Its reference point is fixed: no "
        "volume, no weight, and an imbalance of half the bin's diagonal. Click a curve to replay that generation."
    )
elif detail == REPLAY:
    kept = [snapshot.generation for snapshot in run.history]
    shown = state["replayed"] if state.get("replayed") in kept else kept[0]
    figure = you.memo("replay", run, lambda: json.dumps(replay_figure(run)))
    chart(figure, "replay", "The population by generation", 430, frame=shown, on_frame=replay_from)
    if run.settings.method == "paper" and st.button(
        f"Explain generation {max(shown, 1):,} step by step", icon=":material/school:"
    ):
        state.update(lesson_source="run", lesson_generation=max(shown, 1))
        go_to("learn")
else:
    table = front_table(run)
    formats = {"Utilisation": "percent", "Fitness": "%.3f", table.header[4]: "%.3f"}
    config = {title: st.column_config.NumberColumn(format=form) for title, form in formats.items()}
    show_table(table, column_config=config, key="front_table", on_select=select_row, selection_mode="single-row")
