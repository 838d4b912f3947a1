"""The editions of the norm on thermal protection, and how a line of working cites one."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.notation import N_
from solver.working import Origin


@dataclass(frozen=True)
class Edition:
    """`base` is the id of the edition whose methods and climate tables this one keeps."""

    id: str
    base: str

    @property
    def title(self) -> str:
        return _(_TITLES[self])

    @property
    def since_2012(self) -> bool:
        return self.base == SP_2012.id

    @property
    def amended(self) -> bool:
        return self.id != self.base

    def origin(self, method: str, recalled: bool = False) -> Origin:
        return Origin(f"{self.title}, {method}", recalled)

    def formula(self, name: str, recalled: bool = False, *, of: str) -> Origin:
        if number := _FORMULA_NUMBERS.get(self.id, {}).get(of):
            name = _("formula {number} ({name})").format(number=number, name=name)
        return self.origin(name, recalled)

    def table(self, name: str, recalled: bool = False, *, of: str = "") -> Origin:
        """Nobody has confirmed that the Kazakh tables hold the same values as the Russian ones."""
        if number := _TABLE_NUMBERS.get(self.id, {}).get(of):
            name = _("table {number} ({name})").format(number=number, name=name)
        return self.origin(name, recalled or self == SNIP_RK)


SNIP_2003 = Edition("snip-23-02-2003", "snip-23-02-2003")
SNIP_RK = Edition("snip-rk-2.04-03-2002", "snip-rk-2.04-03-2002")
SP_2012 = Edition("sp-50.13330.2012", "sp-50.13330.2012")
SP_2012_AMENDED = Edition("sp-50.13330.2012-amended", SP_2012.id)
SP_2024 = Edition("sp-50.13330.2024", SP_2012.id)
EDITIONS = {edition.id: edition for edition in (SNIP_2003, SP_2012, SNIP_RK, SP_2012_AMENDED, SP_2024)}
_TITLES = {
    SNIP_2003: N_("SNiP 23-02-2003"),
    SNIP_RK: N_("SNiP RK 2.04-03-2002"),
    SP_2012: N_("SP 50.13330.2012"),
    SP_2012_AMENDED: N_("SP 50.13330.2012 as amended"),
    SP_2024: N_("SP 50.13330.2024"),
}
# Only the numbers that have been read in a source.
_FORMULA_NUMBERS = {edition.id: {"D_d": "5.2", "R_0": "E.6"} for edition in (SP_2012, SP_2012_AMENDED)}
_TABLE_NUMBERS = {
    **{edition.id: {"regime": "1", "conditions": "2", "R": "3"} for edition in (SP_2012, SP_2012_AMENDED)},
    SNIP_2003.id: {
        "regime": "1",
        "conditions": "2",
        "R": "4",
        "Δt": "5",
        "n": "6",
        "α_i": "7",
        "G": "11",
        "Δw": "12",
    },
    SNIP_RK.id: {"Δt": "2*", "n": "3*", "α_i": "4*", "α_e": "6*"},
}
