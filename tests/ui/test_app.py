"""The application as a real process."""

import subprocess
import sys
import textwrap

import pytest

from a2thos_gui.controller.recovery import abandoned_journals, recovery_folder
from a2thos_gui.formats import model_file
from a2thos_gui.ui.app import offer_recovery, use_settings_folder
from tests.support import ROOT, known_model
from tests.ui.driving import answering, wait_until

SCRIPT = """
import sys, time
from pathlib import Path
from PySide6.QtCore import QTimer
from a2thos_gui.ui import app

def act():
    (window,) = [it for it in application.topLevelWidgets() if isinstance(it, app.MainWindow)]
{body}

app.use_settings_folder(Path(sys.argv[1]))
application = app.create_application()
QTimer.singleShot(0, lambda: QTimer.singleShot(0, act))
sys.exit(app.run(Path(sys.argv[2]) if sys.argv[2:] else None))
"""


@pytest.fixture
def launch(tmp_path):
    """Starts the application with this test's settings, and has it run `body` once its window is up."""
    use_settings_folder(tmp_path / "settings")
    processes = []

    def launch(body, *arguments):
        script = SCRIPT.format(body=textwrap.indent(textwrap.dedent(body), "    "))
        command = [sys.executable, "-c", script, tmp_path / "settings", *arguments]
        processes.append(subprocess.Popen(command, cwd=ROOT, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        return processes[-1]

    yield launch
    for process in processes:
        process.kill()
        process.communicate()


def journals():
    return list(recovery_folder().glob("*.journal"))


def test_work_is_recovered_after_the_process_is_killed(launch, window, tmp_path):
    path, model = tmp_path / "study.a2thos", known_model("running-example")
    model_file.save(model, path)
    process = launch('window.workspace.try_edit("Edit", lambda model: model.replace(name="unsaved"))', path)
    wait_until(journals)
    assert list(abandoned_journals()) == [], "its process is still alive"
    process.kill()
    process.wait()

    with answering("Ask me next time", "Recover") as texts:
        offer_recovery(window)
        offer_recovery(window)
    assert str(path) in texts[0]
    document = window.workspace.document
    assert (document.model, document.path, document.modified) == (model.replace(name="unsaved"), path, True)
    assert model_file.load(path) == model
    assert len(journals()) == 1, "the work is not safe until it is saved"
    assert window.files.save()
    wait_until(lambda: not journals())
    assert model_file.load(path).name == "unsaved"


def test_a_damaged_journal_is_reported_and_kept_until_it_is_discarded(window):
    recovery_folder().mkdir(parents=True)
    (recovery_folder() / "old.journal").write_bytes(b"\xff\x00")
    with answering("Recover", "OK", "Discard") as texts:
        offer_recovery(window)
        offer_recovery(window)
    assert "damaged" in texts[1]
    assert list(recovery_folder().iterdir()) == []


def test_work_that_was_let_go_is_not_offered_again(window):
    window.workspace.try_edit("Edit", lambda model: model.replace(name="unsaved"))
    wait_until(journals)
    with answering("Don't save"):
        window.close()
    assert list(recovery_folder().iterdir()) == []


def test_the_user_is_told_when_no_journal_can_be_kept(window):
    recovery_folder().parent.mkdir(parents=True, exist_ok=True)
    recovery_folder().write_text("in the way")
    window.workspace.try_edit("Edit", lambda model: model.replace(name="unsaved"))
    wait_until(lambda: "save often" in window.toast.text)


@pytest.mark.parametrize(
    "work",
    [
        'optimise(seeded_model("sourced", 250), control=control)',
        'control.report("Deaf to Cancel") or time.sleep(600)',
    ],
)
def test_closing_during_a_solve_exits_cleanly(launch, work):
    body = f"""
        def work(control):
            from a2thos_gui.optimisation.queries.cheapest import optimise
            from tests.support import seeded_model
            {work}
        close_soon = lambda _: QTimer.singleShot(700, window, window.close)
        window.workspace.jobs.start("solve", "Solving", work, print, on_progress=close_soon)
    """
    process = launch(body)
    output, errors = process.communicate(timeout=120)
    assert (process.returncode, output) == (0, "")
    assert "Traceback" not in errors


def test_the_window_comes_up_without_the_heavy_libraries(launch):
    heavy = {
        "numpy",
        "scipy",
        "ortools",
        "networkx",
        "oxidd",
        "pygraphviz",
        "jinja2",
        "openpyxl",
        "yaml",
        "markdown_it",
    }
    process = launch(f"print(sorted({heavy!r} & sys.modules.keys())); window.close()")
    assert process.communicate(timeout=120)[0] == "[]\n"


def test_files_that_macos_hands_over_each_get_one_window(launch, tmp_path):
    for name in ("first", "second"):
        model_file.save(known_model("running-example").replace(name=name), tmp_path / f"{name}.a2thos")
    body = f"""
        from PySide6.QtGui import QFileOpenEvent
        for names in (["first", "second"], ["first"]):
            for name in names:
                application.postEvent(application, QFileOpenEvent(str(Path({str(tmp_path)!r}, name + ".a2thos"))))
            application.processEvents()
            windows = [it for it in application.topLevelWidgets() if isinstance(it, app.MainWindow)]
            while any(it.workspace.jobs.is_running("open") for it in windows):
                application.processEvents()
        print(sorted(it.workspace.model.name for it in windows), window.workspace.model.name)
        application.closeAllWindows()
    """
    output, errors = launch(body).communicate(timeout=120)
    assert output == "['first', 'second'] first\n", errors
