"""The diagnosis as sections of the practical's report."""

from gettext import gettext as _

import numpy as np

from lab.analogy.comparison import Comparison
from lab.document import Paragraph, Section
from lab.language import number


def diagnosis_sections(comparison: Comparison, stamp: str = "") -> tuple[Section, ...]:
    if (supply := comparison.readings.supply) is None:
        return ()
    text = _("The supply changed by {volts} V during the readings.").format(
        volts=number(float(np.ptp(supply)))
    )
    return (Section(_("Diagnosis"), (Paragraph(text),)),)
