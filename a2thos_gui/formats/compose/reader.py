"""Docker Compose: each service is a part, which needs the services that it declares or names as hosts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from a2thos_gui.formats.compose.hosts import Hosts
from a2thos_gui.formats.compose.interpolation import UNKNOWN, interpolated
from a2thos_gui.formats.compose.projects import Project, is_first_version
from a2thos_gui.formats.compose.services import REFERENCES, RESET, SHARED_NAMESPACES, Service
from a2thos_gui.formats.importing.arrows import arrow_text
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.inferred import Inference, add_inferred
from a2thos_gui.formats.importing.yaml_documents import YamlMapping
from a2thos_gui.text.lists import listed, quoted

_SETTINGS_FILE = re.compile(r"(?:\.(?:conf|cfg|cnf|ya?ml|toml|ini|properties|env|template)|Caddyfile|conf\.d/?)(?::|$)")
_PROXY = re.compile(r"traefik|nginx-proxy|caddy-docker-proxy")


def is_project(document: YamlMapping) -> bool:
    return ("services" in document or "include" in document or is_first_version(document)) and "kind" not in document


def read(documents: Sequence[tuple[Path, YamlMapping]], draft: Draft) -> None:
    if documents:
        only = documents[0][0] if len({path for path, _ in documents}) == 1 else None
        _Services(Project(documents, draft).services, draft).read(only)


class _Services:
    def __init__(self, services: dict[str, Service], draft: Draft) -> None:
        self._services = services
        self._draft = draft
        self._containers = {it.text("container_name"): name for name, it in services.items()}
        self._optional: dict[tuple[str, str], None] = {}
        self._to_warn_of: dict[str, dict[str, None]] = defaultdict(dict)

    def read(self, path: Path | None) -> None:
        draft, found = self._draft, self._to_warn_of
        for name, service in self._services.items():
            draft.describe(name)
            draft.suggest_kind(name, service.kind)
        for name, service in self._services.items():
            for dependency in self._declared(name, service):
                draft.arrow(name, dependency)
                if dependency not in self._services:
                    draft.doubt(path, "it is defined elsewhere, so what it needs is missing", dependency)
            found["replicated"] |= {name: None} if service.text("replicas") not in ("", "0", "1") else {}
            found["profiles"] |= {name: None} if service.entries("profiles") else {}
        self._infer()
        optional = [arrow_text(*pair) for pair in self._optional]
        draft.leave_out(path, "dependencies marked required: false", optional, quote=False)
        draft.warn_of(path, "variables are given their defaults", found["defaults"])
        draft.warn_of(path, "these only have to finish once, but are kept as dependencies", found["one-off"])
        draft.warn_of(path, "a service's replicas are read as one part", found["replicated"])
        draft.warn_of(path, "these run only with a profile, but are read like the others", found["profiles"])

    def _declared(self, name: str, service: Service) -> Iterator[str]:
        for key in REFERENCES:
            for entry, details in service.entries(key).items():
                dependency = None if details is RESET else self._referent(key, interpolated(entry))
                given = details if isinstance(details, YamlMapping) else {}
                if not dependency:
                    continue
                if UNKNOWN in dependency:
                    doubt = f"its {key} has {quoted(entry)}, which has no default, so a dependency may be missing"
                    self._draft.doubt(service.path, doubt, name)
                elif interpolated(str(given.get("required"))).lower() in ("false", "no", "off"):
                    self._optional[name, dependency] = None
                else:
                    if "$" in entry:
                        self._to_warn_of["defaults"][entry] = None
                    if given.get("condition") == "service_completed_successfully":
                        self._to_warn_of["one-off"][dependency] = None
                    yield dependency

    def _referent(self, key: str, entry: str) -> str | None:
        """The service or outside container that an entry names; None for one such as `network_mode: host`."""
        first, _, rest = entry.partition(":")
        if key == "depends_on":
            return entry
        if key in SHARED_NAMESPACES and first not in ("service", "container"):
            return UNKNOWN if UNKNOWN in first else None
        if key in SHARED_NAMESPACES or (key == "volumes_from" and first == "container" and rest):
            name, is_container = rest.partition(":")[0], first == "container"
        else:
            name, is_container = first, key == "external_links"
        return self._containers.get(name, name) if name and (is_container or name not in self._services) else name

    def _infer(self) -> None:
        draft, hosts = self._draft, Hosts(self._services, self._draft)
        mentions = [(name, it) for name, service in self._services.items() for it in hosts.mentions(name, service)]
        inferences = [
            Inference(self._services[name].path, name, it.service, it.where)
            for name, it in sorted(mentions, key=lambda entry: not entry[1].sure)
            if (name, it.service) not in self._optional
        ]
        add_inferred(inferences, "from the hosts that services name", draft)
        for name, service in self._services.items():
            for doubt in self._blind_spots(name, service, hosts):
                draft.doubt(service.path, doubt, name)

    def _blind_spots(self, name: str, service: Service, hosts: Hosts) -> Iterator[str]:
        """Where a service may name others out of sight."""
        for file in service.entries("unread"):
            yield f"it extends a service in {quoted(file)}, whose dependencies are missing until you import that too"
        links = (interpolated(it) for key in ("links", "external_links") for it in service.entries(key))
        if unknown := list(hosts.unknown(service, {it.lower() for link in links for it in link.split(":")})):
            yield f"it may need a host that is no service here, or is not given ({listed(unknown)}); add it if so"
        if service.entries("env_file"):
            yield "its env_file is not read, and may name services that it needs"
        mounts = service.entries("volumes")
        if _PROXY.search(service.text("image")) and any("docker.sock" in it for it in mounts):
            yield "it is a proxy that finds services by their labels; make those that are reached through it need it"
        elif not self._draft.needs[name] and (service.entries("configs") or any(map(_SETTINGS_FILE.search, mounts))):
            yield "it needs nothing here, but its configuration files are not read, and may name services"
