"""A report's charts, which Plotly draws in the browser: they zoom, hover and toggle.

A page needs three things, each safe to put into a template as it is:

    <meta http-equiv="Content-Security-Policy" content="{{ policy() }}">    in the head
    {{ chart_html(chart, theories) }}                                       for each chart
    {{ script() }}                                                          once, last in the body

A page without charts leaves out the script, which is nearly 5 MB. A chart fills the width of its
parent and brings its own style. For printing, the script opens every <details>.

The figures are written as plain JSON, because importing Plotly's Python side would take much of
the time that `--theory-only` has.
"""

import base64
import hashlib
import json
import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from markupsafe import Markup

from fe_joints.arrays import Floats
from fe_joints.errors import SetupError
from fe_joints.report.looks import Look, looks
from fe_joints.results import Chart, Series
from fe_joints.results.printable import UNPRINTABLE

FULL_SIZE, SMALL_SIZE = (480, 310), (320, 235)  # the width on paper, and the height less the legend
POINT = 4 / 3  # pixels
LETTER, LINE, KEY = 6.6, 20, 50  # pixels: a letter, a line of the legend, and its sample of a curve
SIDES, ENDS = 100, 60  # pixels beside the axes, and above and below them
BAND_COLOUR = "rgba(0, 114, 178, 0.15)"


def chart_html(chart: Chart, theories: Sequence[str] = (), *, small: bool = False) -> Markup:
    """One chart, without its title and caption. A mesh study is `small`.

    The series labelled with one of `theories` look the same from chart to chart.
    """
    drawn = json.dumps(figure(chart, theories, small=small), separators=(",", ":"))
    html = Markup('<div class="plot" role="figure" aria-label="{}" data-figure="{}"></div>')
    return html.format(chart.title, drawn)


@cache
def script() -> Markup:
    """Plotly, and the code and style that draw every chart above it."""
    scripts = "".join(f"<script>{source}</script>" for source in _sources())
    notice = "<noscript>The charts need JavaScript. The folder 'curves' holds their numbers."
    return Markup(f"<style>{_asset('charts.css')}</style>{scripts}{notice}</noscript>")


@cache
def policy() -> str:
    """A Content-Security-Policy that lets the page run `script()` alone, and fetch nothing."""
    digests = (hashlib.sha256(source.encode()).digest() for source in _sources())
    allowed = " ".join(f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)
    return f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src {allowed}"


def figure(chart: Chart, theories: Sequence[str] = (), *, small: bool = False) -> dict[str, Any]:
    """Plotly's description of a chart."""
    width, height = SMALL_SIZE if small else FULL_SIZE
    legend = [_lines(series.label, width - SIDES) for series in chart.series]
    traces = [
        trace
        for series, look, lines in zip(chart.series, looks(chart, theories), legend, strict=True)
        for trace in _traces(series, look, _markup(lines))
    ]
    x, y = _finite([s.x for s in chart.series]), _finite([s.y for s in chart.series])
    layout = {
        "width": width,
        "height": height + _legend_height([lines for lines in legend if lines], width),
        "margin": {"l": 10, "r": 26, "t": 24, "b": 10},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#1d2329"},
        "xaxis": _axis(_lines(chart.x_label, width - SIDES), x, chart.log_x),
        "yaxis": _axis(_lines(chart.y_label, height - ENDS), y, chart.log_y),
        "showlegend": any(legend),
        "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom"},
        "hovermode": "closest",
    }
    return {"data": traces, "layout": layout}


def _traces(series: Series, look: Look, name: str) -> Iterator[dict[str, Any]]:
    """The curve, after the band that stands for the error of a limit."""
    x, y = np.asarray(series.x, float), np.asarray(series.y, float)
    width = POINT * look.width
    modes = {"lines": look.width, "markers": look.marker}
    value = "%{y:.6~g}"
    curve: dict[str, Any] = {
        "x": _numbers(x),
        "y": _numbers(y),
        "name": name,
        "showlegend": bool(name),
        "mode": "+".join(mode for mode, size in modes.items() if size),
        "line": {
            "color": look.colour,
            "width": width,
            "dash": ",".join(f"{dash * width:.1f}px" for dash in look.dashes) or "solid",
            "simplify": False,
        },
        "marker": {
            "color": look.colour,
            "size": POINT * look.marker + 1,
            "symbol": "square-open" if look.hollow else "circle",
        },
    }
    if series.error is not None and series.style == "limit":
        yield {
            "x": _numbers(np.r_[x, x[::-1]]),
            "y": _numbers(np.r_[y - series.error, (y + series.error)[::-1]]),
            "mode": "none",
            "fill": "toself",
            "fillcolor": BAND_COLOUR,
            "showlegend": False,
            "hoverinfo": "skip",
        }
    elif series.error is not None:
        curve["error_y"] = {"array": _numbers(series.error), "color": look.colour, "thickness": 1}
        curve["text"] = [f" ± {bar:.2g}" if math.isfinite(bar) else "" for bar in series.error]
        value += "%{text}"
    heading = f"<b>{name}</b><br>" if name else ""
    yield curve | {"hovertemplate": heading + value + " at %{x:.5~g}<extra></extra>"}


def _axis(title: list[str], values: Floats, log: bool) -> dict[str, Any]:
    tiny = 0 < abs(values).max(initial=0) < 1e-3
    axis = {
        "title": {"text": _markup(title), "font": {"size": 12}, "standoff": 8},
        "type": "log" if log else "linear",
        "tickformat": ".9~e" if tiny else ".9~g",  # Plotly's own would write 20k and 5µ
        "automargin": True,
        "showline": True,
        "ticks": "outside",
        "gridcolor": "#e6e6e6",
        "zerolinecolor": "#b8bec4",
    }
    if log:
        decades = np.ptp(np.log10(values[values > 0])) if (values > 0).any() else 0
        if decades > 2:  # whole decades only, or 50000 would run into 100000
            return axis | {"dtick": math.ceil(decades / 5)}
        return axis | ({"dtick": "D2"} if decades > 0.6 else {"nticks": 4})
    if not values.size:
        return axis
    room = 0.02 * np.ptp(values)  # so that a peak at the end of a bondline is clear of the frame
    return axis | {"autorangeoptions": {"include": [values.min() - room, values.max() + room]}}


def _finite(arrays: list[Floats]) -> Floats:
    values = np.concatenate([[], *arrays])
    return values[np.isfinite(values)]


def _legend_height(entries: list[list[str]], width: float) -> int:
    """The legend stands below the axes, where it hides no curve. The chart grows to hold it."""
    if not entries:
        return 0
    column = KEY + LETTER * max(len(line) for lines in entries for line in lines)
    rows = math.ceil(len(entries) / max(1, (width - SIDES) // column))
    return LINE * rows * max(map(len, entries))


def _lines(text: str, pixels: float) -> list[str]:
    return textwrap.wrap(text, int(pixels / LETTER), max_lines=3, placeholder="…")


def _markup(lines: list[str]) -> str:
    """Lines of plain text, in which Plotly finds no tag, entity, template or formula."""
    return "<br>".join(re.sub(r"[&<>%$]", lambda m: f"&#{ord(m[0])};", line) for line in lines)


def _numbers(values: Floats) -> list[float | None]:
    """A value that is missing breaks the line."""
    return [float(f"{value:.10g}") if math.isfinite(value) else None for value in values.tolist()]


@cache
def _sources() -> tuple[str, str]:
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise SetupError("plotly is not installed. Install fe-joints again.")
    bundle = Path(package.origin).with_name("package_data") / "plotly.min.js"
    # Its strings hold control characters, which a page is cleared of before it is saved.
    source = UNPRINTABLE.sub(lambda m: f"\\u{ord(m[0]):04x}", bundle.read_text(encoding="utf-8"))
    return source, _asset("charts.js")


def _asset(name: str) -> str:
    return files("fe_joints.report").joinpath("assets", name).read_text(encoding="utf-8")
