"""Merging a draft into a model by id. A new model is a draft merged into an empty one."""

from collections import ChainMap
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place, suggestion
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.merge.groups import merged_groups
from a2thos_gui.formats.merge.layout import merged_layout
from a2thos_gui.formats.merge.rules import BLANK_NODE, MODEL_RULES, NODE_RULES, MergeRule, given_fields, node_defaults
from a2thos_gui.formats.merge.small_print import in_files_period, incoming_joint_slas, with_terms_kept
from a2thos_gui.model.catalogue import Catalogue
from a2thos_gui.model.edits.references import fresh_name, without_stale_offers
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.terms import Terms
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.prices import same_currency

REGROUPED = "these have both alternatives and needs, so the alternatives get a gate of their own"

_GIVE_A_FIGURE = ("availability", "estimate", "catalogue", "options")


class Merge:
    """Merges a draft into its base model, field by field as `rules` says, and adds to the draft's warnings.

    The result is `model`, which may still have cycles. `differing` (by node id) and `unlisted` describe the figures and
    the dependencies about which the user can decide.
    """

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._base = base = draft.base
        self._settings = self._merged_settings()
        self._period: Frame = self._settings.get("period", base.period)
        self._file_period: Frame = draft.settings.get("period", self._period)
        self._nodes = dict(base.nodes)
        self._catalogues = dict(base.catalogues)
        self._catalogue_names = {name.casefold(): name for name in base.catalogues}
        self._lost_catalogues: dict[str, None] = {}
        self._regrouped: list[str] = []
        self._reached_from: dict[str, set[str]] = {}
        self._changed_gates: list[str] = []
        self._figure_fields = node_defaults(MergeRule.FIGURE)
        self._blank_figure = node_defaults(MergeRule.FIGURE, MergeRule.WITH_FIGURE)
        self._added_up = node_defaults(MergeRule.ADD_UP).keys()
        self.differing: dict[str, str] = {}
        self.unlisted: list[str] = []

        for name, catalogue in draft.catalogues.items():
            self._add_catalogue(name, catalogue)
        for node_id, stated in draft.stated.items():
            draft.control.check()
            fields, old = self._fields(node_id, stated), base.nodes.get(node_id)
            self._nodes[node_id] = self._new(node_id, fields) if old is None else self._updated(old, fields)
        self.model = with_terms_kept(self._assembled(), draft)
        self._warn()

    def _merged_settings(self) -> dict[str, Any]:
        base, settings = self._base, dict(self._draft.settings)
        if base.nodes or base.catalogues:
            settings.pop("period", None)
        currency = settings.get("currency")
        if currency and base.currency and not same_currency(currency, base.currency):
            raise InputError(f"the prices are in {currency}, but the model's are in {base.currency}")
        if base.nodes or base.catalogues:
            settings = in_files_period(settings, self._draft.period, base.period)
        if "joint_slas" in settings:
            settings["joint_slas"] = incoming_joint_slas(settings["joint_slas"], self._draft)
        given = given_fields(base)
        if any(node.target is not None for node in base.nodes.values()):
            # The default is a choice too: the file's basis would change the verdicts on the model's own targets.
            given["basis"] = base.basis
        for name, kept in given.items():
            if MODEL_RULES[name] is MergeRule.UNION:
                ours = {_name_of(it): it for it in kept}
                replaced = [_name_of(it) for it in settings.get(name, ()) if ours.get(_name_of(it), it) != it]
                what = name.replace("_", " ").replace("slas", "SLAs")
                self._draft.warn_of(None, f"the file's {what} replace the model's of the same name", replaced)
                settings[name] = kept + settings.get(name, ())
            elif MODEL_RULES[name] is MergeRule.ADD_UP:
                settings[name] = tuple(dict.fromkeys(kept + settings.get(name, ())))
            elif MODEL_RULES[name] is MergeRule.MODEL_WINS:
                theirs = settings.pop(name, kept)
                if theirs != kept and name in ("basis", "common_cause", "time_zone"):
                    self._draft.warn(None, f"the file's {name.replace('_', ' ')} differs, and the model's is kept")
        for name, entries in settings.items():
            if MODEL_RULES[name] is MergeRule.UNION:
                settings[name] = tuple({_name_of(it): it for it in entries}.values())
        return settings

    def _add_catalogue(self, name: str, catalogue: Catalogue) -> None:
        if self._file_period is not self._period:
            catalogue = catalogue.replace(per=catalogue.per or self._file_period)
        twin = self._catalogue_names.setdefault(name.casefold(), name)
        if name not in self._base.catalogues and twin in self._base.catalogues:
            name = twin
        if (old := self._base.catalogues.get(name)) is not None:
            catalogue = _renewed(old, catalogue)
        self._catalogues[name] = catalogue

    def _fields(self, node_id: str, stated: Mapping[str, Any]) -> dict[str, Any]:
        """What the file says of a node, with its catalogue looked up and its time frame made explicit."""
        fields = dict(stated)
        if node_id in self._draft.kinds:
            fields.setdefault("kind", self._draft.kinds[node_id])
        if (name := fields.get("catalogue")) is not None and name not in self._catalogues:
            if name.casefold() in self._catalogue_names:
                fields["catalogue"] = self._catalogue_names[name.casefold()]
            elif self._catalogues:
                cause = f'unknown catalogue "{name}"{suggestion(name, self._catalogues)}'
                raise InputError(cause, node_place(node_id))
            else:
                self._lost_catalogues[name] = None
                for key in ("catalogue", "contract", "pinned", "excluded"):
                    fields.pop(key, None)
                if fields.get("availability") is UNSET:
                    del fields["availability"]
        if node_id in self._draft.virtual_by_default and self._draft.needs.get(node_id):
            old = self._base.nodes.get(node_id)
            if fields.keys().isdisjoint(_GIVE_A_FIGURE) and (old is None or has_no_figure(old)):
                fields["availability"] = UNSET
        has_figures = isinstance(fields.get("availability"), Fraction) or "options" in fields or "estimate" in fields
        has_figures = has_figures or (node_id not in self._base.nodes and "terms" in fields)
        if has_figures and self._file_period is not self._period:
            fields.setdefault("per", self._file_period)
        return fields

    def _new(self, node_id: str, fields: dict[str, Any]) -> Node:
        if fields.keys().isdisjoint(_GIVE_A_FIGURE):
            fields["availability"] = None
        return Node(node_id, depends_on=tuple(self._draft.needs.get(node_id, ())), **fields)

    def _updated(self, old: Node, fields: dict[str, Any]) -> Node:
        node = self._with_figures(old, fields)
        if "catalogue" in fields or "options" in fields:
            node = node.replace(catalogue=fields.get("catalogue"), options=fields.get("options", ()))
            if node.availability is None and not old.outsourced and fields.get("availability", UNSET) is UNSET:
                node = node.replace(availability=UNSET)
        node = node.replace(**{name: value for name, value in fields.items() if self._takes(old, name, value)})
        for name in self._added_up & fields.keys():
            node = node.replace(**{name: tuple(dict.fromkeys(getattr(old, name) + fields[name]))})
        if old.id in self._draft.needs or "gate" in fields:
            node = self._with_dependencies(node, fields)
        if bool(old.depends_on) != bool(node.depends_on) and has_no_figure(node):
            # A part with no figure must not turn into a gate, which cannot fail, by gaining a dependency.
            node = node.replace(availability=UNSET if fields.get("availability") is UNSET else None)
        return old if node == old else node

    def _takes(self, old: Node, name: str, value: object) -> bool:
        """Whether the file's value replaces the model's, for the rules that look at one field alone."""
        rule, kept, blank = NODE_RULES[name].merge, getattr(old, name), getattr(BLANK_NODE, name)
        if rule is MergeRule.USER_DECIDES and blank not in (kept, value) and kept != value:
            ours, theirs = map(_in_words, (kept, value))
            what = name.replace("_", " ")
            self.differing.setdefault(old.id, f'"{old.id}" ({what} {ours} in the model, {theirs} in the file)')
            return self._draft.options.replace_figures
        return rule is MergeRule.FILE_WINS or (rule in (MergeRule.MODEL_WINS, MergeRule.USER_DECIDES) and kept == blank)

    def _with_figures(self, old: Node, fields: Mapping[str, Any]) -> Node:
        node, replace = old, self._draft.options.replace_figures
        if isinstance(fields.get("availability"), Fraction) or "estimate" in fields:
            figure = {name: fields.get(name, blank) for name, blank in self._blank_figure.items()}
            # A file that names no time frame leaves the node's own, which its offers may share.
            offered = old.replace(per=fields.get("per", old.per), **figure)
            if not (isinstance(old.availability, Fraction) or old.estimate is not None):
                node = offered
            elif self._figure_of(offered) != self._figure_of(old):
                self.differing[old.id] = f'"{old.id}" ({_shown(old)} in the model, {_shown(offered)} in the file)'
                node = offered if replace else old
        elif old.availability is None and fields.get("availability") is UNSET and self._draft.needs.get(old.id):
            self.differing[old.id] = f'"{old.id}" (not known in the model, cannot fail by itself in the file)'
            node = old.replace(availability=UNSET) if replace and not old.outsourced else old
        elif "per" in fields and not isinstance(old.availability, Fraction):
            node = old.replace(per=fields["per"])
        return node

    def _figure_of(self, node: Node) -> object:
        return [getattr(node, name) for name in self._figure_fields], node.per or self._period

    def _with_dependencies(self, node: Node, fields: Mapping[str, Any]) -> Node:
        """The node with the file's gate and dependencies. What either side needs never becomes an alternative."""
        wanted = self._draft.needs.get(node.id, dict.fromkeys(node.depends_on, 0))
        reached: set[str] = set()
        kept = []
        for name in node.depends_on:
            behind = wanted.keys() & self._through_drawn_gates(name)
            reached |= behind
            if not behind:
                self.unlisted.append(f'"{node.id}" → "{name}"')
                if self._draft.options.remove_dependencies:
                    continue
            kept.append(name)
        added = [name for name in wanted if name not in reached]
        gate, k = (fields["gate"], fields.get("k")) if "gate" in fields else (node.gate, node.k)
        if (gate, k) != (node.gate, node.k):
            alternatives = Node("", gate, k, tuple(wanted))
            extra = [name for name in kept if name not in wanted]
            if node.gate is Gate.AND and any(self._base.nodes[name].replace(id="") == alternatives for name in extra):
                return node.replace(depends_on=tuple(kept))  # An earlier merge has regrouped it already.
            if len(node.depends_on) > 1:
                self._changed_gates.append(node.id)
            if node.gate is Gate.AND and extra:
                # What only the model has was needed; it must not become one of the file's alternatives.
                return self._regroup(node, alternatives, extra)
        elif "gate" not in fields and gate is not Gate.AND and added:
            # Likewise, the file says that these are needed, not that they are alternatives.
            if not kept:
                return node.replace(gate=Gate.AND, k=None, depends_on=tuple(added))
            return self._regroup(node, Node("", gate, k, tuple(kept)), added)
        return node.replace(gate=gate, k=k, depends_on=(*kept, *added))

    def _regroup(self, node: Node, alternatives: Node, needed: Iterable[str]) -> Node:
        """Move the alternatives under a new gate, which the node needs together with `needed`."""
        name = fresh_name(alternatives_name(node.id), ChainMap[str, Any](self._nodes, self._draft.stated))
        self._nodes[name] = alternatives.replace(id=name)
        self._regrouped.append(node.id)
        return node.replace(gate=Gate.AND, k=None, depends_on=(name, *needed))

    def _through_drawn_gates(self, node_id: str) -> set[str]:
        """The node and, if it is a gate that only the model has, what it leads to: the user's own redundancy."""
        if node_id in self._reached_from:
            return self._reached_from[node_id]
        reached = self._reached_from[node_id] = {node_id}
        stack = [node_id]
        while stack:
            node = self._base.nodes[stack.pop()]
            if node.id not in self._draft.stated and has_no_figure(node):
                stack += [name for name in node.depends_on if name not in reached]
                reached.update(node.depends_on)
        return reached

    def _assembled(self) -> Model:
        base, draft = self._base, self._draft
        bundles = {bundle.name: bundle for bundle in base.bundles} | draft.bundles
        model = base.replace(
            nodes=self._nodes,
            catalogues=self._catalogues,
            bundles=tuple(bundles.values()),
            groups=merged_groups(draft),
            layout=merged_layout(draft),
            **self._settings,
        )
        if not base.nodes:
            return model
        # Only what was in the model can have gone stale; a mistake in the file is for the rules to name.
        fresh = without_stale_offers(model.replace(bundles=base.bundles)) if not draft.bundles else model
        unpinned = [name for name, node in fresh.nodes.items() if node is not model.nodes[name]]
        draft.warn_of(None, "a pinned or excluded level is no longer on offer, so it is forgotten for", unpinned)
        varied = [new.name for new, old in zip(fresh.scenarios, model.scenarios, strict=True) if new != old]
        draft.warn_of(None, "a chosen level is no longer on offer, so it is forgotten in the scenarios", varied)
        return fresh

    def _warn(self) -> None:
        draft, options = self._draft, self._draft.options
        draft.warn_of(
            None,
            "no price list came with these catalogues, so their nodes have none; import both together",
            self._lost_catalogues,
        )
        if self.model.nodes:
            bought = {node.catalogue for node in self.model.nodes.values()}
            idle = [name for name in self._catalogues if name not in bought and name not in self._base.catalogues]
            draft.warn_of(None, "no node buys from these new catalogues yet, so their prices change nothing", idle)
        outcome = "the file's are taken" if options.replace_figures else "the model's are kept"
        draft.warn_of(None, f"figures differ, and {outcome}", self.differing.values(), quote=False)
        outcome = "removed" if options.remove_dependencies else "kept"
        draft.warn_of(None, f"dependencies that the file does not list are {outcome}", self.unlisted, quote=False)
        draft.warn_of(None, REGROUPED, self._regrouped)
        draft.warn_of(None, "the file changes the gate of", self._changed_gates)
        if self._file_period is not self._period:
            draft.warn(
                None,
                f"the file's period is a {self._file_period} and the model's a {self._period}: "
                f"its figures keep their time frame, but its targets now hold for each {self._period}",
            )


def _name_of(entry: Any) -> str:
    return str(getattr(entry, "id", None) or entry.name)


def _renewed(old: Catalogue, new: Catalogue) -> Catalogue:
    """A new price list for a catalogue. What it does not say stays, so that pins and pools still hold."""
    by_name = {level.name.casefold(): level.name for level in old.levels}
    by_figure = {level.availability: level.name for level in old.levels}
    names = [
        by_figure.get(level.availability, level.name)
        if level.name == unnamed_level(level.availability)
        else by_name.get(level.name.casefold(), level.name)
        for level in new.levels
    ]
    if len(set(names)) == len(names):
        new = new.replace(levels=tuple(level.replace(name=name) for level, name in zip(new.levels, names, strict=True)))
    return new.replace(pool=new.pool or old.pool, per=new.per or old.per)


def alternatives_name(node_id: str) -> str:
    return f"{node_id} alternatives"


def unnamed_level(availability: Fraction) -> str:
    """What a level is called where the price list gives only its figure."""
    return format_percent(availability, digits=10)


def has_no_figure(node: Node) -> bool:
    return node.availability is UNSET and node.estimate is None and not node.outsourced


def _in_words(value: object) -> str:
    if isinstance(value, Terms):
        return f'"{describe_terms(value) or "none"}"'
    if isinstance(value, tuple):
        return ", ".join(value)
    return format_percent(value) if isinstance(value, Fraction) else str(value)


def _shown(node: Node) -> str:
    if not isinstance(node.availability, Fraction):
        return "an estimate"
    return format_percent(node.availability) + (f" a {node.per}" if node.per else "")
