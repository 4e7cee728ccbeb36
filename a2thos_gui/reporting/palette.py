"""The colours that the window and the reports share. Hues follow Okabe and Ito's set for colour-blind readers."""

from collections.abc import Mapping
from dataclasses import dataclass

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.scene.colours import Colours

MARKS = {
    Verdict.MISSED: "✗",
    Verdict.MET: "✓",
    Verdict.ROOM: "✓+",
    Verdict.MISSING: "?",
    Verdict.UNDECIDED: "≥",
    Verdict.NO_TARGET: "",
}


@dataclass(frozen=True)
class Palette(Colours):
    """The colours of the drawing, with those of results."""

    verdicts: Mapping[Verdict, tuple[str, str]]
    """(stroke, fill); the stroke is strong enough for text on the fill."""
    series: tuple[str, ...]
    """For charts."""

    @property
    def joint(self) -> str:
        """Of the bracket of a joint SLA."""
        return self.verdicts[Verdict.MET][0]


LIGHT = Palette(
    canvas="#f6f7f9",
    surface="#ffffff",
    ink="#1c2430",
    muted="#5d6877",
    line="#8793a3",
    grid="#dfe3e9",
    accent="#2563c9",
    verdicts={
        Verdict.MISSED: ("#b3400a", "#fde6da"),
        Verdict.MET: ("#00735a", "#dcf3ea"),
        Verdict.ROOM: ("#0a62a0", "#dcecf9"),
        Verdict.MISSING: ("#7d6200", "#fcf4c8"),
        Verdict.UNDECIDED: ("#964477", "#f6e3ef"),
        Verdict.NO_TARGET: ("#6b7685", "#ffffff"),
    },
    series=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"),
)

DARK = Palette(
    canvas="#191c21",
    surface="#262a31",
    ink="#e8ebf0",
    muted="#a2abb8",
    line="#6f7a8a",
    grid="#2e333b",
    accent="#6ea8ff",
    verdicts={
        Verdict.MISSED: ("#ff9563", "#472617"),
        Verdict.MET: ("#4fd1a8", "#143a30"),
        Verdict.ROOM: ("#6fbcf2", "#16334a"),
        Verdict.MISSING: ("#f0dd5a", "#3e3813"),
        Verdict.UNDECIDED: ("#e5a0c8", "#402738"),
        Verdict.NO_TARGET: ("#97a1af", "#262a31"),
    },
    series=("#56b4e9", "#e69f00", "#2fc49b", "#dd94bd", "#f0e442", "#f08040"),
)
