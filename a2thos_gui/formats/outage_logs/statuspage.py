"""A Statuspage's incidents.json, as its public and its management API give it."""

import json
from collections import defaultdict
from datetime import tzinfo
from typing import Any

from a2thos_gui.errors import InputError
from a2thos_gui.model.outages import FIRST_YEAR, LAST_YEAR, LoggedOutage, OutageLog
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import counted, listed, quoted
from a2thos_gui.text.moments import moments_of, parse_time
from a2thos_gui.text.spelling import keyword, tidy

_Object = dict[str, Any]
_PUBLIC_LIMIT = 50
"""The public API gives only this many, the latest."""


def read_incidents(text: str, file: str, zone: tzinfo, minor: bool, control: Control) -> OutageLog:
    """A major or critical incident counts from `started_at` to `resolved_at`, against each of its components."""
    document = _document(text)
    incidents = _objects(document, "incidents")
    outages: list[LoggedOutage] = []
    remarks: dict[str, list[str]] = defaultdict(list)
    times = [_moment(document["page"], "updated_at", zone)] if isinstance(document.get("page"), dict) else []
    for number, incident in enumerate(incidents, 1):
        control.check()
        title = tidy(str(incident.get("name") or ""))
        place = f"incident {incident.get('id') or number}"
        try:
            start = _moment(incident, "started_at", zone) or _moment(incident, "created_at", zone)
            end = _end(incident, zone)
            times += [start, end, _moment(incident, "updated_at", zone)]
            impact = keyword(str(incident.get("impact") or ""))
            if impact in ("none", "maintenance") or (impact == "minor" and not minor):
                remark = f"left out, as the impact is {impact}{' (--minor)' * (impact == 'minor')}"
            elif not (names := _components(incident)):
                remark = "left out, as no component is named"
            elif start is None:
                raise InputError('it has no "started_at"')
            elif end is not None and end < start:
                raise InputError(f"{quoted(title)} is resolved before it starts")
            else:
                outages += [LoggedOutage(name, start, end, f"{file}, {place}", title) for name in names]
                remark = "" if impact in ("minor", "major", "critical") else "counted, though the impact is not known"
        except InputError as error:
            raise InputError(error.cause, place) from None
        if remark:
            remarks[remark].append(title or place)
    notes = [f"{counted(len(it), 'incident')} {remark}: {listed(it, 3, quote=True)}" for remark, it in remarks.items()]
    if planned := _objects(document, "scheduled_maintenances"):
        notes.append(f"{counted(len(planned), 'scheduled maintenance')} left out")
    if len(incidents) == _PUBLIC_LIMIT:
        notes.append(f"a status page gives only its latest {_PUBLIC_LIMIT} incidents, so earlier ones may be missing")
    return OutageLog(tuple(outages), tuple(notes), max(filter(None, times), default=None))


def _document(text: str) -> _Object:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"it is not valid JSON: {error.msg}", f"line {error.lineno}") from None
    except (RecursionError, ValueError):
        raise InputError("it is not JSON that can be read") from None
    if isinstance(document, list) and all(isinstance(it, dict) and "impact" in it for it in document):
        return {"incidents": document}
    if not isinstance(document, dict) or not isinstance(document.get("incidents"), list):
        raise InputError('it is JSON, but not a Statuspage\'s list of "incidents"; save the log as a table')
    return document


def _objects(holder: _Object, key: str) -> list[_Object]:
    found = holder.get(key) or []
    if not isinstance(found, list) or not all(isinstance(it, dict) for it in found):
        raise InputError(f'"{key}" is not a list of objects, as a Statuspage writes it')
    return found


def _moment(holder: _Object, key: str, zone: tzinfo) -> int | None:
    if not holder.get(key):
        return None
    time = parse_time(str(holder[key]), zone)
    if (day := time.days.get(None)) is None or not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f'"{key}" is {quoted(str(holder[key]))}, not a time such as 2024-01-31T14:30:00Z')
    return moments_of(day, time.seconds or 0, time.zone or zone)[key not in ("started_at", "created_at")]


def _end(incident: _Object, zone: tzinfo) -> int | None:
    if (end := _moment(incident, "resolved_at", zone)) is not None:
        return end
    closing = [it for it in _objects(incident, "incident_updates") if it.get("status") == "resolved"]
    over = incident.get("status") in ("resolved", "postmortem")
    return max(filter(None, (_moment(it, "created_at", zone) for it in closing)), default=None) if over else None


def _components(incident: _Object) -> list[str]:
    """An update calls a component's id its code, and may put the name of its group in front of its own."""
    names = {str(it.get("id") or it.get("name")): it.get("name") for it in _objects(incident, "components")}
    for update in _objects(incident, "incident_updates"):
        for component in _objects(update, "affected_components"):
            names.setdefault(str(component.get("code") or component.get("name")), component.get("name"))
    return list(dict.fromkeys(tidy(str(name)) for name in names.values() if name))
