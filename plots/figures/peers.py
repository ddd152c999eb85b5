"""Each job beside its fastest peer."""
import math
from collections.abc import Iterator

from plots.figures.axes import categories, coordinates, logarithmic
from plots.figures.panel import Curve, Panel, Pen, Picture, paragraphs, sentences
from plots.figures.pens import BLUE, GREY
from plots.ratios import Comparison, against_peers, microseconds
from plots.rows import group
from plots.runs import Run
from plots.sizes import ring_bits
from plots.sweeps import Sweep
from plots.wording import fixed_parts, three_digits, varying_parts

GRID_ALGORITHMS = ("yates", "trimmed")
TIMES = "mpeval's time includes its preparation, and the peer's does not."
TABULATED = ("† A table of the whole plane against a loop: mpeval tabulates the polynomial on a grid that holds every "
             "point, and looks the points up.")
THREADS = "A peer from FLINT or NTL takes one thread."
SKIPPED = "? Another peer, which may be faster, was not timed."


def is_tabulated(run: Run) -> bool:
    """Whether listed points were looked up: in a grid around them, or in a table as large as the whole space."""
    job = run.workload
    cells = run.evaluations[0].detail("table_cells", is_timed=True) or 1
    return job.point_set != "grid" and (
        run.algorithm in GRID_ALGORITHMS or math.log2(cells) + 1e-3 >= (ring_bits(job) or math.inf) * job.variables)


def row_labels(comparisons: list[Comparison], has_several_sweeps: bool) -> list[str]:
    jobs = [entry.ours.workload for entry in comparisons]
    varying = varying_parts(jobs)
    if has_several_sweeps:
        within = {job: text for own in group(jobs, lambda job: job.sweep).values()
                  for job, text in zip(own, varying_parts(own))}
        varying = [": ".join(filter(None, [job.sweep, within[job]])) for job in jobs]
    return ["\n".join(filter(None, [
        text, f"{entry.ours.algorithm} / {entry.peer.algorithm}",
        f"{three_digits(entry.ratio)}×{' †' * is_tabulated(entry.ours)}{' ?' * bool(entry.peers_skipped)}"]))
        for entry, text in zip(comparisons, varying)]


def panel(comparisons: list[Comparison], caveat: str) -> Panel:
    places = list(enumerate(reversed(comparisons)))
    ours = [(microseconds(entry.ours), float(place)) for place, entry in places]
    peers = [(microseconds(entry.peer), float(place)) for place, entry in places]
    curves = [Curve("fastest peer", Pen(GREY, "s", "", is_hollow=True), peers, list(zip(ours, peers))),
              Curve("mpeval", Pen(BLUE, "o", ""), ours)]
    jobs = [entry.ours.workload for entry in comparisons]
    tabulated = [entry.ours.workload for entry in comparisons if is_tabulated(entry.ours)]
    mark = TABULATED if all(job.variables == 2 for job in tabulated) else TABULATED.replace("plane", "space")
    caveats = [TIMES, THREADS if any(job.threads > 1 for job in jobs) else "", mark if tabulated else "",
               SKIPPED if any(entry.peers_skipped for entry in comparisons) else "", caveat]
    return Panel("", fixed_parts(jobs), logarithmic("µs per point", coordinates(curves, 0), 4),
                 categories("", row_labels(comparisons, len({job.sweep for job in jobs}) > 1), is_downwards=True),
                 curves, caveat=paragraphs(*caveats),
                 aspect=0, least_lines=4.4 * len(comparisons) + 1)


def pictures(sweeps: list[Sweep]) -> Iterator[Picture]:
    requests = ((sweep, request) for sweep in sweeps for request in sweep.file.figures if request.kind == "peers")
    for name, own in group(requests, lambda pair: pair[1].name or pair[0].name).items():
        comparisons = [entry for sweep, _ in own for entry in against_peers(sweep)]
        caption = sentences(*(request.caption for _, request in own)) or own[0][0].file.about
        caveat = sentences(*(request.caveat for _, request in own))
        yield Picture(name, caption, [panel(comparisons[start:start + 12], caveat)
                                      for start in range(0, len(comparisons), 12)])
