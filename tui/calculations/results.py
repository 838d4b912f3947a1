"""A calculation's verdicts and named results, for the narrow pane beside the form."""

from gettext import gettext as _

from textual.content import Content

from lab.working.text import cell_text, not_made, not_made_line, verdict_line, verdicts, warnings
from solver.working import Calculation, Formula, Listing
from tui.plain_text import plain


def results_text(calculation: Calculation) -> Content:
    lines = [
        (verdict_line(v), "$text-success" if v.passed else "bold $text-error") for v in verdicts(calculation)
    ]
    lines += [(not_made_line(line), "$text-warning") for line in not_made(calculation)]
    lines += [(text, "$text-warning") for text in warnings(calculation)]
    if calculation.unconfirmed:
        text = _("Unconfirmed values and formulas: {count}. The working lists them.")
        lines.append((text.format(count=len(calculation.unconfirmed)), "$text-muted"))
    for part in calculation.parts:
        found = []
        for line in part.lines:
            if isinstance(line, Formula) and line.key:
                value = f"{cell_text(line.result.value, line.spec)} {line.unit}".strip()
                found.append(f"{line.label}: {value}")
            elif isinstance(line, Listing) and line.key == "class":
                found.append(f"{line.caption}: {line.rows[0][0]}")
        if found:
            lines += [(part.title, "bold $text-accent"), *((text, "") for text in found)]
    return Content("\n").join(Content.styled(plain(text), style) for text, style in lines)
