"""Backstage catalogues: components and resources are parts, joined directly, through APIs and as subcomponents."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.inferred import Inference, add_inferred
from a2thos_gui.formats.importing.kinds import guess_kind
from a2thos_gui.formats.importing.yaml_documents import Value, YamlMapping
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.spelling import tidy

_PARTS = ("component", "resource")
_DEFAULT = "default"
_SPEC_KEYS = {
    "dependsOn": ("dependsOn", ""),
    "dependencyOf": ("dependencyOf", ""),
    "consumesApis": ("consumesApi", "api"),
    "providesApis": ("providesApi", "api"),
    "subcomponentOf": ("partOf", "component"),
    "system": ("partOf", "system"),
}
"""Each key → the relation that it gives, and the kind of a target that names none."""
_INVERSES = {
    "dependencyOf": "dependsOn",
    "apiConsumedBy": "consumesApi",
    "apiProvidedBy": "providesApi",
    "hasPart": "partOf",
}
_MISSPELT = ("dependson", "dependon", "depend", "dependencyof", "consumesapi", "providesapi", "subcomponentof")
_ABOUT_PEOPLE = ("ownedBy", "ownerOf", "memberOf", "hasMember", "parentOf", "childOf")


class _Reference(NamedTuple):
    """In lower case, since Backstage ignores case."""

    kind: str
    namespace: str
    name: str


_Pairs = dict[tuple[_Reference, _Reference], Path]
"""The source and target of each relation of one type, with the file that gives it."""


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
        self._relations: dict[str, _Pairs] = defaultdict(dict)

    def read(self, entities: Sequence[tuple[Path, YamlMapping]]) -> None:
        draft, relations = self._draft, self._relations
        only = entities[0][0] if len({path for path, _ in entities}) == 1 else None
        references = [self._define(path, entity) for path, entity in entities]
        defined = Counter(references)
        for own, (path, entity) in zip(references, entities, strict=True):
            with naming_file(path):
                self._relate(own, entity, path)
        arrows = Counter(relations["dependsOn"].values())
        for path, count in Counter(path for path, _ in entities).items():
            dependencies = counted(arrows[path], "dependency", "dependencies")
            draft.report(path, f"Backstage catalogue, {counted(count, 'entity', 'entities')}, {dependencies}")

        implied = list(self._implied())
        joined = dict.fromkeys(end for pair in (*relations["dependsOn"], *(it[1:3] for it in implied)) for end in pair)
        ids = self._ids([*(it for it in defined if it.kind in _PARTS or it in joined), *joined])
        for own, (_, entity) in zip(references, entities, strict=True):
            if own in ids:
                metadata, sort = entity.mapping("metadata"), entity.mapping("spec").get("type")
                note = metadata.get("title") or metadata.get("description")
                draft.describe(ids[own], **({"note": tidy(note[:500])} if isinstance(note, str) else {}))
                draft.suggest_kind(ids[own], guess_kind(sort) if isinstance(sort, str) else None)
        for reference in joined:
            draft.add(ids[reference])
        for tail, head in relations["dependsOn"]:
            draft.arrow(ids[tail], ids[head])
        inferences = (Inference(path, ids[tail], ids[head], why) for path, tail, head, why in implied)
        add_inferred(inferences, "from APIs and parts", draft, even_in_cycles=draft.options.merge_cycles)
        self._group(ids)
        self._account(defined, ids, only)

    def _relate(self, own: _Reference, entity: YamlMapping, path: Path) -> None:
        """Gather the relations in its spec, and those that Backstage has worked out and lists beside that."""
        spec, listed_relations = entity.mapping("spec"), entity.get("relations")
        place = f'{spec.place}, "{self._spelling[own]}"'
        given = [(key, *meaning, spec[key]) for key, meaning in _SPEC_KEYS.items() if spec.get(key)]
        for entry in listed_relations if isinstance(listed_relations, list) else []:
            if not (isinstance(entry, YamlMapping) and isinstance(relation := entry.get("type"), str)):
                raise InputError('each of the "relations" needs a "type" and a "targetRef"', place)
            self._draft.spend(1)
            if relation not in _ABOUT_PEOPLE:
                given.append(("relations", relation, "", entry.get("targetRef") or entry.get("target") or ""))
        for key in spec:
            if key not in _SPEC_KEYS and key.lower().replace("_", "").replace("-", "").rstrip("s") in _MISSPELT:
                raise InputError(f'unknown key "{key}"{suggestion(key, _SPEC_KEYS)}', place)
        self._draft.spend(len(spec) // 10)
        for key, relation, kind, value in given:
            for other in self._targets(value, key, kind, own, place):
                pair = (other, own) if relation in _INVERSES else (own, other)
                self._relations[_INVERSES.get(relation, relation)].setdefault(pair, path)

    def _implied(self) -> Iterator[tuple[Path, _Reference, _Reference, str]]:
        """The dependencies that other relations imply, each with its file and its reason."""
        relations = self._relations
        providers: dict[_Reference, list[_Reference]] = defaultdict(list)
        for provider, api in relations["providesApi"]:
            providers[api].append(provider)
        needed = {head for _, head in relations["dependsOn"]}
        # An API is a node only if something depends on it by name, or its provider is not known.
        as_nodes = {end for pair in relations["dependsOn"] for end in pair}
        for (consumer, api), path in relations["consumesApi"].items():
            self._draft.spend(len(providers[api]))
            heads = [api] if api in as_nodes or not providers[api] else providers[api]
            yield from ((path, consumer, head, f"API {quoted(self._spelling[api])}") for head in heads)
        for (provider, api), path in relations["providesApi"].items():
            if api in as_nodes:
                yield path, api, provider, "its provider"
        for (part, whole), path in relations["partOf"].items():
            if whole.kind == "component" or (whole in needed and part.kind != "api"):
                yield path, whole, part, "a subcomponent" if whole.kind == "component" else "a part of it"

    def _group(self, ids: Mapping[_Reference, str]) -> None:
        groups: dict[_Reference, str] = {}
        for part, whole in self._relations["partOf"]:
            if whole.kind == "system" and part in ids:
                groups[whole] = groups.get(whole) or self._draft.add_group(self._spelling[whole])
                self._draft.put_in_group(ids[part], groups[whole])

    def _account(self, defined: Counter[_Reference], ids: Mapping[_Reference, str], path: Path | None) -> None:
        draft, relations = self._draft, self._relations
        providers = Counter(api for _, api in relations["providesApi"])
        for reference, node_id in ids.items():
            if reference.kind == "api" and not providers[reference]:
                draft.doubt(path, "it is an API that nothing here provides, so what it needs is missing", node_id)
            elif reference not in defined and reference.kind != "api":
                draft.doubt(path, "it is defined elsewhere, so what it needs is missing", node_id)
        consumed = dict.fromkeys(api for _, api in relations["consumesApi"])
        shared = [self._spelling[api] for api in consumed if providers[api] > 1]
        draft.warn_of(path, "all the providers of these APIs are needed; add a gate if any one will do", shared)
        repeated = [ids[it] for it, times in defined.items() if times > 1 and it in ids]
        draft.warn_of(path, "these are defined more than once, and get the dependencies of each definition", repeated)
        locations = [self._spelling[it] for it in defined if it.kind == "location"]
        draft.leave_out(path, "each Location; import the files that these point to", locations, doubt=True)
        unknown = [it for it in relations if it not in _INVERSES.values()]
        draft.leave_out(path, "relations of types whose meaning is not known", unknown, doubt=True)
        others = [f"{it.kind}:{self._spelling[it]}" for it in defined if it not in ids and it.kind != "location"]
        draft.leave_out(path, "entities that are no component or resource, and so no node", others)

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

    def _targets(self, value: Value, key: str, usual_kind: str, own: _Reference, place: str) -> Iterator[_Reference]:
        entries = value if isinstance(value, list) else [value]
        self._draft.spend(len(entries))
        for entry in entries:
            kind, namespace, name = _split_reference(entry)
            if not name.strip() and key == "system":
                continue
            if not name.strip():
                raise InputError(f'"{key}" must list references such as component:default/shop', place)
            kind, namespace = kind or usual_kind, namespace or own.namespace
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
