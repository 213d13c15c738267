"""One self-contained HTML page of an evaluation."""

from pathlib import Path

from jinja2 import Environment, StrictUndefined

from presend_training.evaluation import plots
from presend_training.evaluation.figures import Evaluation

_MOST_ERRORS = 25


def render_report(evaluation: Evaluation, file: str, bundle: str) -> str:
    labels = [bool(example.harmful) for example, _ in evaluation.pairs]
    scores = [result.score for _, result in evaluation.pairs]
    curves = {"any harm": (labels, scores), **evaluation.category_scores()}
    has_both_labels = len(set(labels)) == 2
    # Escaping is on for every value: messages, group names and file names are users' text.
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
    return template.render(
        file=file,
        bundle=bundle,
        evaluation=evaluation,
        precision_recall=plots.precision_recall(curves) if has_both_labels else None,
        calibration=plots.calibration(labels, scores) if has_both_labels else None,
        most_errors=_MOST_ERRORS,
    )
