"""Docker Compose: each service is a part. Several files are laid over each other, as `docker compose -f` does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.yaml_documents import Value, YamlMapping
from a2thos_gui.text.lists import counted

_SHARED_NAMESPACES = ("network_mode", "ipc", "pid")
_KEYS = ("depends_on", "links", "volumes_from", *_SHARED_NAMESPACES)
_MISSPELT = ("depends-on", "dependson", "depend_on", "depends on", "depends")

_Needs = dict[str, dict[str, YamlMapping | None]]
"""The key that states them → service → the details of the dependency."""


@dataclass
class _Service:
    path: Path
    needs: _Needs = field(default_factory=dict)
    replaced: set[str] = field(default_factory=set)
    """The keys that take nothing over from the service that this one extends."""
    extends: str | None = None
    replicated: bool = False


def is_project(document: YamlMapping) -> bool:
    return ("services" in document or "include" in document or _is_first_version(document)) and "kind" not in document


def _is_first_version(document: YamlMapping) -> bool:
    return bool(document) and all(
        isinstance(it, YamlMapping) and ("image" in it or "build" in it) for it in document.values()
    )


def read(projects: Sequence[tuple[Path, YamlMapping]], draft: Draft) -> None:
    services: dict[str, _Service] = {}
    file_names = {path.name for path, _ in projects}
    for path, project in projects:
        with naming_file(path):
            _merge_project(services, path, project, file_names, draft)
    _resolve_extends(services, draft)
    for name in services:
        draft.describe(name)
    optional = []
    one_off: dict[str, None] = {}
    undefined: dict[str, None] = {}
    for name, service in services.items():
        for dependency, details in (entry for needs in service.needs.values() for entry in needs.items()):
            if details and str(details.get("required")).lower() in ("false", "no", "off"):
                optional.append(f'"{name}" → "{dependency}"')
                continue
            if details and details.get("condition") == "service_completed_successfully":
                one_off[dependency] = None
            if dependency not in services:
                undefined[dependency] = None
            draft.arrow(name, dependency)
    only = projects[0][0] if len(file_names) == 1 else None
    draft.warn_of(only, "skipped dependencies marked required: false", optional, quote=False)
    draft.warn_of(only, "these only have to finish once, but are kept as dependencies", one_off)
    draft.warn_of(only, "these services are defined elsewhere, so what they need is missing", undefined)
    replicated = [name for name, service in services.items() if service.replicated]
    draft.warn_of(only, "a service's replicas are read as one part", replicated)


def _merge_project(
    services: dict[str, _Service], path: Path, project: YamlMapping, file_names: set[str], draft: Draft
) -> None:
    listed = project.get("services", project if _is_first_version(project) else None) or YamlMapping(project.line)
    if not isinstance(listed, YamlMapping):
        raise InputError('"services" must map each name to its service', project.place)
    unread = [name for name in _included(project.get("include")) if PurePosixPath(name).name not in file_names]
    draft.spend(len(listed))
    dependencies = 0
    for name, block in listed.items():
        if listed.tag_of(name) in ("!reset", "!override"):
            services.pop(name, None)
        if listed.tag_of(name) == "!reset":
            continue
        block = block or YamlMapping(listed.line)
        if not isinstance(block, YamlMapping):
            raise InputError(f'the service "{name}" must be a mapping', listed.place)
        place = f'{block.place}, service "{name}"'
        if wrong := next((key for key in (*_MISSPELT, "dependsOn", "Depends_on") if key in block), None):
            raise InputError(f'unknown key "{wrong}"{suggestion(wrong, _KEYS)}', place)
        service = services.setdefault(name, _Service(path))
        for key in (key for key in _KEYS if key in block):
            if block.tag_of(key) in ("!reset", "!override") or key in _SHARED_NAMESPACES:
                service.needs.pop(key, None)
                service.replaced.add(key)
            if block.tag_of(key) != "!reset":
                stated = dict(_dependencies_in(key, block[key], place, draft))
                service.needs.setdefault(key, {}).update(stated)
                dependencies += len(stated)
        deploy = block.get("deploy")
        replicas = deploy.get("replicas") if isinstance(deploy, YamlMapping) else block.get("scale")
        service.replicated |= replicas not in (None, "0", "1")
        file = block.mapping("extends").get("file")
        extends = block.mapping("extends").get("service", block.get("extends"))
        if isinstance(file, str) and PurePosixPath(file).name not in file_names:
            unread.append(file)
        elif isinstance(extends, str) and extends != name:
            service.extends = extends
    held = f"{counted(len(listed), 'service')}, {counted(dependencies, 'dependency', 'dependencies')}"
    draft.report(path, f"Docker Compose, {held}")
    draft.warn_of(path, "dependencies in other files are missing; import these too", dict.fromkeys(unread))


def _included(include: Value) -> Iterator[str]:
    for entry in include if isinstance(include, list) else [include]:
        paths = entry.get("path") if isinstance(entry, YamlMapping) else entry
        yield from (path for path in (paths[:10] if isinstance(paths, list) else [paths]) if isinstance(path, str))


def _dependencies_in(key: str, value: Value, place: str, draft: Draft) -> Iterator[tuple[str, YamlMapping | None]]:
    entries = value if isinstance(value, list | YamlMapping) else [] if value is None else [value]
    draft.spend(len(entries))
    for entry in entries:
        if not isinstance(entry, str) or not entry.strip():
            raise InputError(f'"{key}" must list the names of services', place)
        details = value[entry] if isinstance(value, YamlMapping) else None
        first, _, rest = entry.strip().partition(":")
        if key == "depends_on":
            yield entry.strip(), details if isinstance(details, YamlMapping) else None
        elif key in _SHARED_NAMESPACES:
            if first in ("service", "container") and rest:
                yield rest, None
        else:
            yield rest.partition(":")[0] if key == "volumes_from" and first == "container" and rest else first, None


def _resolve_extends(services: dict[str, _Service], draft: Draft) -> None:
    """Give each service the dependencies of those that it extends. A resolved chain is never walked again."""
    for start in services:
        chain: dict[str, _Service] = {}
        name = start
        while (base := services[name].extends) is not None:
            if base not in services or base in chain:
                cause = "which extends it in turn" if base in services else "which is not defined"
                raise InputError(f'it extends "{base}", {cause}', f'service "{name}"', str(services[name].path))
            chain[name], name = services[name], base
        base_service = services[name]
        for service in reversed(chain.values()):
            for key, needs in base_service.needs.items():
                if key not in service.replaced:
                    draft.spend(len(needs))
                    service.needs[key] = needs | service.needs.get(key, {})
            service.extends, base_service = None, service
