"""Finding the services that another names as a host, in its environment or its command."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from a2thos_gui.formats.compose.interpolation import UNKNOWN, interpolated
from a2thos_gui.formats.compose.services import COMMANDS, RESET, Service
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.graph import PartKind

_NAME = re.compile(r"\w[\w.-]*+")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_HOST_WORD = re.compile(
    r"\w*(?:host|hostname|server|addr|address|url|uri|endpoint|broker|dsn)(?:e?s)?"
    r"|nodes|seeds?|peers?|upstreams?|backends?|connect|connection|master|primary|leader|proxy|ip|source|target|join"
)
_OTHER_WORD = re.compile(
    "user|username|password|pass|passwd|pwd|secret|key|token|name|db|database|dbname|schema|driver|type|dialect|engine"
    "|adapter|client|vendor|mode|env|profiles?|role|id|prefix|bucket|queue|topic|label|tag|group|level|storage"
    "|provider|scheme|protocol|dir|path|file|realm|org|owner"
)
_NOT_CALLED = re.compile("cors|allowed|advertised|no_proxy|redirect_ur|virtual_host|trusted", re.IGNORECASE)
"""In the name of a variable that lists who may call the service, or where it is found."""
_OWN_ADDRESS = re.compile(
    "(?:^|_)(?:(?:app|base|public|site|root|external|frontend)_(?:host|ur[li])|bind|listen)|^url$|ip$", re.IGNORECASE
)
_CONNECTION_STRING = re.compile(r"(?:^|:)(?!https?|file|sqlite|unix)[a-z][\w+]*+://\w")
_STORE_WORD = re.compile("db|database|driver|type|dialect|engine|adapter|client|vendor|storage|provider")
_BEFORE_HOST = re.compile(
    r"(?://|@|@tcp\(|(?:host|server|source|addr|address|hostname|url|uri)s?[\"']?\s*[=: ]\s*[\"']?|-h\s?)$", re.I
)
_PORT = re.compile(r":(?:\d|\0)|[ ,]\d{2,5}\b")
_CREDENTIALS = re.compile(r"(?::[^@/\s]*+)?@")
_ADDRESS = re.compile(r"(?:://(?:[^/@\s]*+@)?|^)([A-Za-z][\w.-]*+|\d++(?:\.\d++){3}|\0)(?!://)(?=[:/?,;]|$)")
_LOCAL = re.compile(r"localhost|127\..*|0\.0\.0\.0|true|false|yes|no|none|.*\.localhost", re.IGNORECASE)


class Mention(NamedTuple):
    service: str
    where: str
    sure: bool
    """It stands where a host does, and does not merely equal the service's name."""


class Hosts:
    def __init__(self, services: Mapping[str, Service], draft: Draft) -> None:
        self._draft = draft
        self._stores = {name for name, service in services.items() if service.kind is PartKind.DATABASE}
        self._by_host: dict[str, list[str]] = defaultdict(list)
        for name, service in services.items():
            aliases = map(interpolated, service.entries("aliases"))
            for host in {name, f"tasks.{name}", service.text("container_name"), service.text("hostname"), *aliases}:
                self._by_host[host.lower()].append(name)

    def mentions(self, name: str, service: Service) -> Iterator[Mention]:
        for key, where, text in self._texts(service):
            is_host = _means_host(key)
            # CACHE_DRIVER=redis names no host, but the store of that name is surely meant.
            picks_store = name not in self._stores and any(map(_STORE_WORD.fullmatch, _words(key)[-1:]))
            for token in _NAME.finditer(text):
                found = self._by_host.get(token[0].lower().rstrip("."), ())
                if not found or name in found:
                    continue
                before, end = text[max(0, token.start() - 24) : token.start()], token.end()
                if text.startswith("://", end) or _CREDENTIALS.match(text, end):
                    continue  # As in postgres://postgres:secret@db.
                has_port = bool(_PORT.match(text, end)) and not before.endswith("/")
                in_list = (
                    not before.strip("[\"' ") or before.rstrip("\"' ").endswith((",", ";")) or before.endswith(" ")
                )
                stands_alone = in_list and not text.startswith(("=", "/"), end)
                sure = has_port or bool(_BEFORE_HOST.search(before)) or (is_host and stands_alone)
                likely = not _means_other(key) or (picks_store and found[0] in self._stores)
                if sure or (key and stands_alone and likely and " " not in text.strip()):
                    self._draft.spend(len(found))
                    yield from (Mention(it, where, sure) for it in found)

    def unknown(self, service: Service, link_aliases: set[str]) -> Iterator[str]:
        """The variables that give a host which is no service here. No value is shown, since it may hold a password."""
        for key, value in service.entries("environment").items():
            text = interpolated(value).strip("\"' ") if isinstance(value, str) else UNKNOWN
            is_address = _means_host(key) and not key.lower().endswith(("connection", "backend", "source", "target"))
            if value is RESET or _NOT_CALLED.search(key) or _OWN_ADDRESS.search(key) or text.startswith("sqlite"):
                continue
            if not (is_address or _CONNECTION_STRING.search(text)):
                continue
            hosts = [it.lower() for it in _ADDRESS.findall(text)][-1:]
            if any(it not in self._by_host and it not in link_aliases and not _LOCAL.fullmatch(it) for it in hosts):
                yield key

    def _texts(self, service: Service) -> Iterator[tuple[str, str, str]]:
        """Each text that may name a host: its variable if any, where it stands, and the text."""
        for block, place in (("environment", "environment"), ("build", "build arguments")):
            for key, value in service.entries(block).items():
                if isinstance(value, str) and not _NOT_CALLED.search(key):
                    yield key, f"{key[:60]} in {place}", interpolated(value)
        for key in COMMANDS:
            yield "", f"in {key}", service.text(key)


def _words(key: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(key[:200])]


def _means_host(key: str) -> bool:
    """As DB_HOST, DB_HOST_NAME and DB_HOST_READ do, but not DB_HOST_PORT."""
    words = _words(key)
    if words[-2:-1] == ["host"]:
        return words[-1] == "name" or not (_OTHER_WORD.fullmatch(words[-1]) or words[-1] == "port")
    return any(map(_HOST_WORD.fullmatch, words[-1:]))


def _means_other(key: str) -> bool:
    """Whether a variable plainly holds something else, as POSTGRES_USER does."""
    words = _words(key)
    if words[-2:] in (["service", "name"], ["server", "name"]):
        return False
    return (len(words) > 1 and bool(_OTHER_WORD.fullmatch(words[-1]))) or key.lower().endswith(
        ("user", "password", "database")
    )
