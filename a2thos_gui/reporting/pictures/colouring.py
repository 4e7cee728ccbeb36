"""The ways to colour nodes. Each gives every node a swatch, and a word or mark that says the same."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Mapping, Set
from fractions import Fraction

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.reporting.palette import MARKS, Palette
from a2thos_gui.scene.card import Swatch
from a2thos_gui.scene.colours import blend


class Colouring(ABC):
    title = ""
    legend: tuple[Swatch, ...]
    basis: Basis | None = None
    """The figure that every card shows; with None, each shows the one that its target is judged on."""

    def __init__(self, palette: Palette, results: Mapping[str, NodeResult]) -> None:
        self.palette = palette
        self.results = results
        self.plain = Swatch("", palette.line, palette.surface, plain=True)

    @abstractmethod
    def swatch(self, node_id: str) -> Swatch: ...

    def remark(self, node_id: str) -> str:
        """What the node says in the place of its target, if anything."""
        return ""

    @property
    def worst_first(self) -> tuple[Swatch, ...]:
        return self.legend

    def summary(self, worst: Swatch) -> str:
        """What a collapsed group says of its worst member."""
        return f"{worst.mark} {worst.label}".strip()


class ByVerdict(Colouring):
    def __init__(self, palette: Palette, results: Mapping[str, NodeResult]) -> None:
        super().__init__(palette, results)
        self._swatches: dict[Verdict, Swatch] = {
            verdict: Swatch(verdict.value, *palette.verdicts[verdict], MARKS[verdict])
            for verdict in Verdict
            if verdict is not Verdict.NO_TARGET
        }
        undecided = any(not it.exact and it.verdict is Verdict.UNDECIDED for it in results.values())
        self.legend = tuple(
            it for verdict, it in self._swatches.items() if undecided or verdict is not Verdict.UNDECIDED
        )

    def swatch(self, node_id: str) -> Swatch:
        result = self.results.get(node_id)
        return self.plain if result is None else self._swatches.get(result.verdict, self.plain)

    @property
    def worst_first(self) -> tuple[Swatch, ...]:
        order = Verdict.MISSED, Verdict.MISSING, Verdict.UNDECIDED, Verdict.MET, Verdict.ROOM
        return tuple(self._swatches[verdict] for verdict in order)


class ByGuarantee(Colouring):
    title = "Guaranteed"
    basis = Basis.GUARANTEED
    _STEPS = (9900, 9950, 9990, 9999)
    """In hundredths of a percent."""
    _BANDS = (
        ("under 99%", "#d7301f"),
        ("99%", "#f58a3c"),
        ("99.5%", "#e6c229"),
        ("99.9%", "#6cc0dd"),
        ("99.99% or more", "#3b5fc4"),
    )

    def __init__(self, palette: Palette, results: Mapping[str, NodeResult]) -> None:
        super().__init__(palette, results)
        self.legend = tuple(_tinted(palette, label, hue, 0.3) for label, hue in self._BANDS)

    def swatch(self, node_id: str) -> Swatch:
        if (result := self.results.get(node_id)) is None or (figure := self._figure(result)) is None:
            return self.plain
        return self.legend[bisect_right(self._STEPS, figure.numerator * 10_000 // figure.denominator)]

    def summary(self, worst: Swatch) -> str:
        return f"lowest band: {worst.label}"

    def _figure(self, result: NodeResult) -> Fraction | None:
        return result.guaranteed


class ByExpected(ByGuarantee):
    title = "Expected"
    basis = Basis.EXPECTED

    def _figure(self, result: NodeResult) -> Fraction | None:
        # To twelve digits, so that a part of exactly 99.9% is not put a band lower by floating point.
        down = result.expected_unavailability
        return None if down is None else 1 - Fraction(f"{down:.12g}")


class ByContribution(Colouring):
    _STEPS = (Fraction(1, 10), Fraction(1, 4), Fraction(1, 2))
    _BANDS = (("under 10%", 0.1), ("10%", 0.24), ("25%", 0.38), ("50% or more", 0.52))

    def __init__(self, palette: Palette, results: Mapping[str, NodeResult], service: str | None) -> None:
        super().__init__(palette, results)
        result = None if service is None else results.get(service)
        self._service = service
        self._shares: Mapping[str, Fraction] = {} if result is None else result.contributions
        self._own = Swatch("", palette.accent, blend(palette.surface, palette.accent, 0.14))
        self.title = f"Share of the downtime of {service or 'a service'}"
        self.legend = tuple(_tinted(palette, label, "#e8701a", depth) for label, depth in self._BANDS)

    def swatch(self, node_id: str) -> Swatch:
        if (share := self._shares.get(node_id)) is None:
            return self._own if node_id == self._service else self.plain
        return self.legend[bisect_right(self._STEPS, share)]

    def remark(self, node_id: str) -> str:
        if (share := self._shares.get(node_id)) is None:
            return ""
        return f"share {int(share * 100)}%" if share >= Fraction(1, 100) else "share <1%"

    @property
    def worst_first(self) -> tuple[Swatch, ...]:
        return self.legend[::-1]

    def summary(self, worst: Swatch) -> str:
        return f"highest band: {worst.label}"


class ByOutage(Colouring):
    def __init__(
        self, palette: Palette, results: Mapping[str, NodeResult], model: Model, failed: Set[str], label: str = "failed"
    ) -> None:
        super().__init__(palette, results)
        self._failed = failed
        self._down = model.down_with(failed)
        stroke, fill = palette.verdicts[Verdict.MISSED]
        self.legend = (
            Swatch(label, blend(stroke, palette.ink, 0.4), blend(fill, stroke, 0.35), "⊘"),
            Swatch("down", stroke, fill, "↓"),
            Swatch("up", palette.muted, palette.surface),
        )

    def swatch(self, node_id: str) -> Swatch:
        return self.legend[0 if node_id in self._failed else 1 if node_id in self._down else 2]

    def remark(self, node_id: str) -> str:
        swatch = self.swatch(node_id)
        return f"{swatch.mark} {swatch.label}".strip()


def _tinted(palette: Palette, label: str, hue: str, depth: float) -> Swatch:
    return Swatch(label, blend(hue, palette.ink, 0.62), blend(palette.surface, hue, depth))
