"""Backstage catalogues: components and resources are parts, joined by `dependsOn` and `dependencyOf`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.yaml_documents import Value, YamlMapping
from a2thos_gui.text.lists import counted
from a2thos_gui.text.spelling import tidy

_PARTS = ("component", "resource")
_DEFAULT = "default"


class _Reference(NamedTuple):
    """In lower case, since Backstage ignores case."""

    kind: str
    namespace: str
    name: str


def is_entity(document: YamlMapping) -> bool:
    version, spec = document.get("apiVersion"), document.mapping("spec")
    relates = ("dependsOn" in spec or "dependencyOf" in spec) and "owner" in spec
    return "kind" in document and (relates or (isinstance(version, str) and "backstage.io" in version.lower()))


def read(entities: Sequence[tuple[Path, YamlMapping]], draft: Draft) -> None:
    _Catalogue(draft).read(entities)


class _Catalogue:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._spelling: dict[_Reference, str] = {}
        self._kinds: dict[tuple[str, str], list[str]] = defaultdict(list)

    def read(self, entities: Sequence[tuple[Path, YamlMapping]]) -> None:
        draft = self._draft
        only = entities[0][0] if len({path for path, _ in entities}) == 1 else None
        references = [self._define(path, entity) for path, entity in entities]
        defined = Counter(references)
        arrows: list[tuple[_Reference, _Reference]] = []
        counts: dict[Path, Counter[str]] = defaultdict(Counter)
        consumers, locations = [], []
        for own, (path, entity) in zip(references, entities, strict=True):
            spec = entity.mapping("spec")
            before = len(arrows)
            with naming_file(path):
                arrows += [(own, other) for other in self._targets(spec, "dependsOn", own)]
                arrows += [(other, own) for other in self._targets(spec, "dependencyOf", own)]
            consumers += [self._spelling[own]] if spec.get("consumesApis") else []
            locations += [self._spelling[own]] if own.kind == "location" else []
            counts[path].update(entities=1, arrows=len(arrows) - before)
        for path, count in counts.items():
            held = counted(count["entities"], "entity", "entities")
            dependencies = counted(count["arrows"], "dependency", "dependencies")
            draft.report(path, f"Backstage catalogue, {held}, {dependencies}")

        joined = dict.fromkeys(end for arrow in arrows for end in arrow)
        ids = self._ids([*(it for it in defined if it.kind in _PARTS or it in joined), *joined])
        for own, (_, entity) in zip(references, entities, strict=True):
            if own in ids:
                metadata = entity.mapping("metadata")
                note = metadata.get("title") or metadata.get("description")
                draft.describe(ids[own], **({"note": tidy(note[:500])} if isinstance(note, str) else {}))
        for tail, head in arrows:
            draft.arrow(ids[tail], ids[head])

        elsewhere = [ids[it] for it in joined if it not in defined]
        draft.warn_of(only, "these are defined elsewhere, so what they need is missing", elsewhere)
        repeated = [ids[it] for it, times in defined.items() if times > 1 and it in ids]
        draft.warn_of(only, "these are defined more than once, and get the dependencies of each definition", repeated)
        draft.warn_of(only, "skipped consumesApis, so add what these need through an API yourself", consumers)
        draft.warn_of(only, "a Location is not followed; import the files that these point to", locations)
        others = [f"{it.kind}:{self._spelling[it]}" for it in defined if it not in ids and it.kind != "location"]
        draft.warn_of(only, "skipped entities that are no component or resource, and in no dependency", others)

    def _define(self, path: Path, entity: YamlMapping) -> _Reference:
        metadata, kind = entity.mapping("metadata"), entity["kind"]
        name = metadata.get("name")
        if not (isinstance(name, str) and name.strip() and isinstance(kind, str)):
            raise InputError('an entity needs a "kind" and a "name" under "metadata"', entity.place, str(path))
        namespace = metadata.get("namespace")
        reference = self._reference(kind, namespace if isinstance(namespace, str) else _DEFAULT, name)
        self._kinds[reference[1:]].append(reference.kind)
        return reference

    def _reference(self, kind: str, namespace: str, name: str) -> _Reference:
        reference = _Reference(kind.strip().lower(), namespace.strip().lower(), name.strip().lower())
        self._spelling.setdefault(reference, name.strip())
        return reference

    def _targets(self, spec: YamlMapping, key: str, own: _Reference) -> Iterator[_Reference]:
        value = spec.get(key)
        entries: list[Value] = value if isinstance(value, list) else [] if value is None else [value]
        self._draft.spend(len(entries))
        place = f'{spec.place}, "{self._spelling[own]}"'
        for entry in entries:
            kind, namespace, name = _split_reference(entry)
            if not name.strip():
                raise InputError(f'"{key}" must list references such as component:default/shop', place)
            namespace = namespace or own.namespace
            if not kind:
                kinds = dict.fromkeys(self._kinds.get((namespace.lower(), name.strip().lower()), ["component"])[:50])
                if len(candidates := [it for it in kinds if it in _PARTS] or list(kinds)) > 1:
                    raise InputError(
                        f'"{name}" is ambiguous; write {" or ".join(f"{it}:{name}" for it in kinds)}', place
                    )
                kind = candidates[0]
            yield self._reference(kind, namespace, name)

    def _ids(self, references: Sequence[_Reference]) -> dict[_Reference, str]:
        """The name alone wherever that is enough, so that other files can speak of the same part."""
        namesakes = Counter(it[1:] for it in set(references))
        return {
            it: (f"{it.kind}:" if namesakes[it[1:]] > 1 and it.kind != "component" else "")
            + ("" if it.namespace == _DEFAULT else f"{it.namespace}/")
            + self._spelling[it]
            for it in references
        }


def _split_reference(entry: Value) -> tuple[str, str, str]:
    """The kind, namespace and name in `[kind:][namespace/]name`, or in the same written as a mapping."""
    if isinstance(entry, YamlMapping) and "name" in entry:
        kind, namespace, name = (it if isinstance(it := entry.get(key), str) else "" for key in _Reference._fields)
        return kind, namespace, name
    if isinstance(entry, YamlMapping) and len(entry) == 1:
        # "resource: db", with a space typed after the colon.
        ((kind, rest),) = entry.items()
        entry = f"{kind}:{rest}" if isinstance(rest, str) else None
    kind, _, rest = (entry if isinstance(entry, str) else "").rpartition(":")
    namespace, _, name = rest.rpartition("/")
    return kind, namespace, name
