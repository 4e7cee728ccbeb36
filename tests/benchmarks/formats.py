"""Whether an import's time and memory grow in step with the file, beside the bare parser of each format.

Each file is read in a process of its own. Time is that process's processor time for the reading alone, and memory is
how far its peak rose meanwhile. "Growth" is the cost for each byte over that in the smallest file.
"""

import argparse
import base64
import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
import zlib
from importlib import import_module
from pathlib import Path
from urllib.parse import quote, unquote
from xml.etree import ElementTree

import openpyxl
import pygraphviz
import yaml

from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.formats.registry import FORMATS
from tests.support import ROOT, seeded_model

READERS = (*(entry.reader for entry in FORMATS), "table_io.xlsx", "table_io.ods")


def pairs(model):
    return [(node.id, name) for node in model.nodes.values() for name in node.depends_on]


def write_relations(model, path):
    # Every hundredth relation also runs backwards, which makes cycles to merge.
    rows = [*pairs(model), *((child, parent) for parent, child in pairs(model)[::100])]
    path.write_text("parent,child,type\n" + "".join(f"{a},{b},Depends on::Used by\n" for a, b in rows))


def write_compose(model, path):
    services = (
        f"  {it.id}:\n    image: x\n    depends_on: [{', '.join(it.depends_on)}]\n" for it in model.nodes.values()
    )
    path.write_text("services:\n" + "".join(services))


def write_backstage(model, path):
    entity = (
        "---\napiVersion: backstage.io/v1alpha1\nkind: Component\nmetadata:\n  name: {}\nspec:\n  dependsOn: [{}]\n"
    )
    nodes = model.nodes.values()
    path.write_text("".join(entity.format(it.id, ", ".join(f'"component:{x}"' for x in it.depends_on)) for it in nodes))


def write_drawio(model, path):
    shape = '<mxCell id="{0}" value="{0}" vertex="1"><mxGeometry x="{1}" y="{2}"/></mxCell>'
    cells = [shape.format(name, index % 300 * 150, index // 300 * 90) for index, name in enumerate(model.nodes)]
    cells += [f'<mxCell edge="1" source="{tail}" target="{head}"/>' for tail, head in pairs(model)]
    page = quote(f"<mxGraphModel><root>{''.join(cells)}</root></mxGraphModel>").encode()
    path.write_text(f"<mxfile><diagram>{base64.b64encode(zlib.compress(page, 6, -15)).decode()}</diagram></mxfile>")


def write_mermaid(model, path):
    path.write_text("flowchart TD\n" + "".join(f'  {tail}["{tail}"] --> {head}\n' for tail, head in pairs(model)))


def write_unknown_headings(model, path):
    rows = (f"{it.id},{';'.join(it.depends_on)},99.9%,team {len(it.id)}\n" for it in model.nodes.values())
    path.write_text("Nimi,Tarvitsee,Saatavuus,Omistaja\n" + "".join(rows))


def write_ods(model, path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = [("name", "needs", "sla"), *((it.id, ";".join(it.depends_on), "99.9%") for it in model.nodes.values())]
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text")
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f"<office:body {spaces}><table:table>{body}</table:table></office:body>")


def parse_ods(path):
    return ElementTree.fromstring(zipfile.ZipFile(path).read("content.xml"))


def parse_csv(path):
    return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))


def parse_xlsx(path):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(path, read_only=True)]


def parse_yaml(path):
    return list(yaml.load_all(path.read_text(), yaml.CSafeLoader))


def parse_drawio(path):
    packed = base64.b64decode(ElementTree.parse(path).getroot()[0].text)
    return ElementTree.fromstring(unquote(zlib.decompress(packed, -15)))


KINDS = {
    "nodes.csv": (write_model, parse_csv),
    "nodes.xlsx": (write_model, parse_xlsx),
    "nodes.ods": (write_ods, parse_ods),
    "guessed.csv": (write_unknown_headings, parse_csv),
    "relations.csv": (write_relations, parse_csv),
    "trees.xml": (write_model, ElementTree.parse),
    "graph.dot": (write_model, lambda path: pygraphviz.AGraph(str(path)).edges()),
    "diagram.drawio": (write_drawio, parse_drawio),
    "chart.mmd": (write_mermaid, lambda path: [line.split() for line in path.read_text().splitlines()]),
    "compose.yaml": (write_compose, parse_yaml),
    "backstage.yaml": (write_backstage, parse_yaml),
}


def peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # There, getrusage would start from the parent's peak.
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def measure(path):
    for module in ("networkx", *(f"a2thos_gui.formats.{name}" for name in READERS)):
        import_module(module)
    before, start = peak_megabytes(), time.process_time()
    read_model([path], ImportOptions(merge_cycles=True))
    seconds, megabytes = time.process_time() - start, peak_megabytes() - before
    start = time.process_time()
    KINDS[path.name][1](path)
    print(json.dumps([seconds, megabytes, time.process_time() - start]))


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--sizes", type=int, nargs="+", default=[5_000, 20_000], metavar="NODES")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args(argv)
    if arguments.measure:
        measure(arguments.measure)
        return
    models = [seeded_model("estate", size) for size in arguments.sizes]
    print("| file | nodes | MB | import, s | bare parser, s | memory, MB | growth in time | growth in memory |")
    print("| --- |" + " ---: |" * 7)
    with tempfile.TemporaryDirectory() as folder:
        for kind in arguments.kinds or KINDS:
            first = None
            for model in models:
                KINDS[kind][0](model, path := Path(folder, kind))
                command = [sys.executable, "-m", "tests.benchmarks.formats", "--measure", path]
                seconds, memory, bare = json.loads(subprocess.check_output(command, cwd=ROOT))
                size = path.stat().st_size / 2**20
                first = first or (seconds / size, max(memory, 1) / size)
                cells = f"{size:.1f} | {seconds:.2f} | {bare:.2f} | {memory:.0f}"
                growth = f"{seconds / size / first[0]:.2f} | {max(memory, 1) / size / first[1]:.2f}"
                print(f"| {kind} | {len(model.nodes):,} | {cells} | {growth} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
