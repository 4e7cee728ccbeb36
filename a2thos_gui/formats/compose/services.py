"""A Compose service's keys that bear on what it needs, and how one definition is laid over another."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.compose.interpolation import interpolated
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.kinds import guess_kind
from a2thos_gui.formats.importing.yaml_documents import Value, YamlMapping
from a2thos_gui.model.graph import PartKind

SHARED_NAMESPACES = ("network_mode", "ipc", "pid")
REFERENCES = ("depends_on", "links", "external_links", "volumes_from", *SHARED_NAMESPACES)
COMMANDS = ("command", "entrypoint", "healthcheck")
_LISTS = ("env_file", "configs", "volumes", "profiles")
_SINGLE = (*SHARED_NAMESPACES, *COMMANDS, "container_name", "hostname", "image", "replicas")
"""A later definition replaces these, and adds to the others."""
_MISSPELT = ("depends-on", "dependson", "depend_on", "depends on", "depends", "dependsOn", "Depends_on")

RESET = YamlMapping(0)
"""The value of an entry that a later file has taken away."""

Entries = dict[str, Value]
"""A key's values by what makes each unique: a variable's name, a dependency, or else the text itself."""


class Base(NamedTuple):
    """What `extends` names."""

    file: str | None
    service: str


@dataclass(eq=False)
class Service:
    path: Path
    place: str
    keys: dict[str, Entries] = field(default_factory=dict)
    replaced: set[str] = field(default_factory=set)
    """The keys that take nothing over from an earlier definition."""
    extends: Base | None = None

    def entries(self, key: str) -> Entries:
        return self.keys.get(key, {})

    @property
    def size(self) -> int:
        """The characters in it. Aliases and `extends` can make that far more than the file holds."""
        entries = (entry for it in self.keys.values() for entry in it.items())
        return sum(len(name) + (len(value) if isinstance(value, str) else 0) for name, value in entries)

    def text(self, key: str) -> str:
        return interpolated(next(iter(self.entries(key)), ""))

    @property
    def kind(self) -> PartKind | None:
        return guess_kind(self.text("image").rpartition("/")[2].partition(":")[0])

    def inherit(self, earlier: "Service", draft: Draft) -> None:
        """Take over what an earlier file, or the service that this one extends, says."""
        for key, entries in earlier.keys.items():
            if key not in self.replaced:
                draft.spend(len(entries))
                self.keys[key] = entries | self.entries(key)


def read_service(block: YamlMapping, path: Path, place: str, draft: Draft) -> Service:
    if wrong := next((key for key in _MISSPELT if key in block), None):
        raise InputError(f'unknown key "{wrong}"{suggestion(wrong, REFERENCES)}', place)
    service = Service(path, place)
    networks = block.mapping("networks")
    draft.spend(len(networks))
    given: dict[str, Value] = {
        key: block[key] for key in (*REFERENCES, *_LISTS, *_SINGLE, "environment") if key in block
    }
    if replicas := block.mapping("deploy").get("replicas") or block.get("scale"):
        given["replicas"] = replicas
    if "healthcheck" in given:
        given["healthcheck"] = block.mapping("healthcheck").get("test")
    for key, value in given.items():
        if key in _SINGLE or block.tag_of(key) in ("!reset", "!override"):
            service.replaced.add(key)
        if block.tag_of(key) != "!reset":
            service.keys[key] = dict(_entries(key, value, place, draft))
    for network in map(networks.mapping, networks):
        for key in ("aliases", "ipv4_address"):
            service.keys.setdefault("aliases", {}).update(_entries(key, network.get(key), place, draft))
    service.keys["build"] = dict(_entries("environment", block.mapping("build").get("args"), place, draft))
    file, base = block.mapping("extends").get("file"), block.mapping("extends").get("service", block.get("extends"))
    if isinstance(base, str):
        service.extends = Base(interpolated(file) if isinstance(file, str) else None, interpolated(base))
    elif base is not None:
        raise InputError('"extends" must name a service', place)
    return service


def _entries(key: str, value: Value, place: str, draft: Draft) -> Iterator[tuple[str, Value]]:
    entries = value if isinstance(value, list | YamlMapping) else [] if value is None else [value]
    draft.spend(len(entries))
    draft.spend(sum(len(it) for it in entries if isinstance(it, str)) // 100)
    if key in COMMANDS:
        yield " ".join(it for it in entries if isinstance(it, str)), None
        return
    for entry in entries:
        if key in REFERENCES and not (isinstance(entry, str) and entry.strip()):
            raise InputError(f'"{key}" must list the names of services', place)
        if isinstance(entry, YamlMapping) and key == "environment":
            draft.spend(len(entry))
            yield from entry.items()
        elif isinstance(entry, YamlMapping):
            named = (entry.get(it) for it in ("path", "source"))
            yield from ((it, None) for it in named if isinstance(it, str))
        elif isinstance(entry, str) and isinstance(value, YamlMapping):
            # "!reset" takes one variable or dependency away.
            yield entry.strip(), RESET if value.tag_of(entry) == "!reset" else value[entry]
        elif isinstance(entry, str) and key == "environment":
            name, has_value, text = entry.partition("=")
            yield name.strip(), text if has_value else None
        elif isinstance(entry, str):
            yield entry.strip(), None
