"""Putting the imported Compose files together: `extends`, `include`, and files that are laid over each other."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.compose.interpolation import UNKNOWN, interpolated
from a2thos_gui.formats.compose.services import REFERENCES, Service, read_service
from a2thos_gui.formats.files import check_size, naming_file
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.yaml_documents import Value, YamlMapping
from a2thos_gui.text.lists import counted, quoted

_Document = tuple[Path, YamlMapping]


def is_first_version(document: YamlMapping) -> bool:
    return bool(document) and all(
        isinstance(it, YamlMapping) and ("image" in it or "build" in it or "extends" in it) for it in document.values()
    )


class Project:
    """The services that the files define together."""

    def __init__(self, documents: Sequence[_Document], draft: Draft) -> None:
        self._draft = draft
        self._paths = {_normal(path): path for path, _ in documents}
        self._defined: dict[Path, dict[str, Service]] = {path: {} for path, _ in documents}
        self._bases: dict[Service, None] = {}
        self._libraries: set[Path] = set()
        self.services: dict[str, Service] = {}
        read = [(path, self._read(path, document)) for path, document in documents]
        included = {found for path, document in documents for found in self._included(path, document.get("include"))}
        for name, service in (entry for _, (_, services) in read for entry in services.items()):
            self._extend(name, service)
        # What is included lies under the file that includes it.
        for path, (listed, services) in sorted(read, key=lambda it: it[0] not in included):
            if path not in self._libraries or path in included:
                self._lay_over(listed, services)
        size = 0
        for service in (it for defined in self._defined.values() for it in defined.values()):
            check_size(size := size + service.size, "the text of the services, with aliases written out,")
        self._add_needed_from_libraries()

    def _read(self, path: Path, document: YamlMapping) -> tuple[YamlMapping, dict[str, Service]]:
        listed = document.get("services", document if is_first_version(document) else None) or YamlMapping(
            document.line
        )
        services = {}
        with naming_file(path):
            if not isinstance(listed, YamlMapping):
                raise InputError('"services" must map each name to its service', document.place)
            self._draft.spend(len(listed))
            for name, block in listed.items():
                if not isinstance(block := block or YamlMapping(listed.line), YamlMapping):
                    raise InputError(f'the service "{name}" must be a mapping', listed.place)
                services[name] = read_service(block, path, f'{block.place}, service "{name}"', self._draft)
        self._defined[path] |= services
        stated = sum(len(it.entries(key)) for it in services.values() for key in REFERENCES[:4])
        held = f"{counted(len(listed), 'service')}, {counted(stated, 'dependency', 'dependencies')}"
        self._draft.report(path, f"Docker Compose, {held}")
        return listed, services

    def _included(self, path: Path, include: Value) -> Iterator[Path]:
        unread = []
        for entry in include if isinstance(include, list) else [include]:
            names = entry.get("path") if isinstance(entry, YamlMapping) else entry
            self._draft.spend(len(names) if isinstance(names, list) else 1)
            for name in names if isinstance(names, list) else [names]:
                if isinstance(name, str) and (found := self._find(path, interpolated(name))):
                    yield found
                elif isinstance(name, str):
                    unread.append(name)
        what = "files that it includes, whose dependencies are missing until you import them too"
        self._draft.leave_out(path, what, dict.fromkeys(unread), doubt=True)

    def _find(self, path: Path, name: str) -> Path | None:
        """The imported file that a reference means. One that was moved beside the other still counts."""
        wanted = _normal(path.parent / name.replace("\\", "/").replace(UNKNOWN, "$"))
        if wanted in self._paths:
            return self._paths[wanted]
        beside = self._paths.get(_normal(path.parent / wanted.name))
        return beside if beside != path and not os.path.lexists(wanted) else None

    def _extend(self, name: str, start: Service) -> None:
        """Give a service the keys of those that it extends. A resolved chain is never walked again."""
        chain: dict[Service, None] = {}
        service = start
        while (base := self._base_of(name, service)) is not None:
            chain[service] = None
            if base in chain:
                raise InputError("it extends a service that extends it in turn", service.place, str(service.path))
            service = base
        for heir in reversed(chain):
            heir.inherit(service, self._draft)
            heir.extends, service = None, heir

    def _base_of(self, name: str, service: Service) -> Service | None:
        if service.extends is None:
            return None
        file, base_name = service.extends
        path = service.path if file is None else self._find(service.path, file)
        if path is None:
            service.keys["unread"] = {(file or "").replace(UNKNOWN, "$…"): None}
            service.extends = None
            return None
        base = self._defined[path].get(base_name)
        if base is None and file is None:
            base = next((it[base_name] for it in self._defined.values() if base_name in it), None)
        if base is None:
            cause = f"it extends {quoted(base_name)}, which is not defined" + (f" in {path.name}" if file else "")
            raise InputError(cause, service.place, str(service.path))
        if path != service.path:
            self._libraries.add(path)
            self._bases[base] = None
        return None if base is service and base_name == name else base

    def _lay_over(self, listed: YamlMapping, services: dict[str, Service]) -> None:
        for name, service in services.items():
            earlier = self.services.get(name)
            if listed.tag_of(name) == "!reset":
                self.services.pop(name, None)
                continue
            if earlier is not None and listed.tag_of(name) != "!override":
                service.inherit(earlier, self._draft)
            self.services[name] = service

    def _add_needed_from_libraries(self) -> None:
        """A file that is extended holds templates. Of its services, only those that others depend on are parts."""
        spare = {
            name: it for path in self._defined if path in self._libraries for name, it in self._defined[path].items()
        }
        if not self.services:
            self.services = spare  # The files only extend each other.
        queue = list(self.services.values())
        for service in queue:
            for entry in (entry for key in REFERENCES for entry in service.entries(key)):
                for name in interpolated(entry).split(":")[:2]:
                    if name in spare and name not in self.services:
                        queue.append(self.services.setdefault(name, spare[name]))
        for path in (it for it in self._defined if it in self._libraries):
            templates = {name: it for name, it in self._defined[path].items() if name not in self.services}
            # One that is no base and needs something may run beside the others, with `-f` given twice.
            runs = any(it not in self._bases and it.entries("depends_on") for it in templates.values())
            self._draft.leave_out(path, "the templates of a file that another extends", templates, doubt=runs)


def _normal(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))
