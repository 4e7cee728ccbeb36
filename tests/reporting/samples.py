"""Models for the tests of reports and commands."""

import json

from tests.support import MODELS

AWKWARD_NAMES = {
    "Service1": "<b>x</b>",
    "Service2": "=1+1",
    "FW1": '</svg><script>alert("1")</script>',
    "App1": "Überwachung & {{ 7 * 7 }}",
    "App2": "База данных",
    "App3": "決済サービス",
    "Srv3": "[red]srv[/red]",
    "Srv4": "خادم الدفع",
}


def renamed_example(names):
    document = json.loads((MODELS / "running-example.a2thos").read_text(encoding="utf-8"))
    for node in document["nodes"]:
        node["id"] = names.get(node["id"], node["id"])
        if "depends_on" in node:
            node["depends_on"] = [names.get(name, name) for name in node["depends_on"]]
    return document


def write_model(folder, document):
    path = folder / "model.a2thos"
    path.write_text(json.dumps({"format": "a2thos", "version": 1} | document), encoding="utf-8")
    return path


def chain(length):
    nodes = [{"id": f"n{i}", "depends_on": [f"n{i + 1}"], "availability": 0.999999} for i in range(length - 1)]
    return {"nodes": [*nodes, {"id": f"n{length - 1}", "availability": 0.999999}]}
