"""What cards say of optional nodes, terms, joint SLAs and the expected figure, and typing a figure on them."""

from fractions import Fraction

from PySide6.QtCore import QPointF

from a2thos_gui.controller.view_state import ChoicePreview, ColourBy
from a2thos_gui.model.graph import Basis, PartKind
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.scene.icons import KINDS


def ghosts(hands):
    return {name for name in hands.nodes if hands.card_of(name).ghost}


def tooltip(hands, place):
    return hands.canvas.tooltip_at(QPointF(hands.at(place)))


def test_a_node_that_is_left_out_stays_as_a_ghost_with_what_only_it_needs(platform):
    for text in ("Optional", "Left out"):
        menu, offered = platform.menu("Region North")
        offered[text].trigger()
        menu.close()
    platform.settle()
    assert platform.steps == ["Make Region North optional", "Leave out Region North"]
    assert ghosts(platform) == platform.workspace.model.below(["Region North"])
    assert {"optional", "left out"} <= platform.texts()
    assert "not in use" not in platform.texts(), "cards use the word that the tables use"
    assert "left out" in platform.canvas.corners.legend.accessibleDescription()


def test_a_previewed_choice_has_its_own_ghosts(platform):
    platform.change("Region North", optional=True, left_out=True)
    platform.change("App W3", optional=True)
    platform.view.show_preview(ChoicePreview("Cheapest", {}, {}, not_in_use=frozenset({"App W3"})))
    assert (ghosts(platform), platform.state.cards.changed) == ({"App W3"}, {"App W3", "Region North"})


def test_terms_hours_and_kinds_leave_a_sign_and_a_tooltip(platform):
    pictures = [platform.picture()]
    for fields in (
        {"terms": Terms(maintenance_allowance=Fraction(0), aligned=False)},
        {"service_hours": ("Mon-Fri 08:00-18:00",)},
        {"kind": PartKind.NETWORK},
    ):
        platform.change("DNS", **fields)
        platform.settle()
        assert platform.picture() not in pictures
        pictures.append(platform.picture())
    assert platform.card_of("DNS").has_terms
    assert all(
        it in tooltip(platform, "DNS") for it in ("(network)", "Terms: own billing period", "Service hours: Mon")
    )
    assert len({KINDS[kind] for kind in (None, *PartKind)}) == len(PartKind) + 1


def test_a_joint_sla_is_shown_until_it_lapses(platform):
    joint = JointSla(name="zones", parts=("App W1", "App W2"), availability=Fraction("0.9999"))
    platform.workspace.try_edit("Add", lambda model: model.replace(joint_slas=(joint,)))
    platform.keys("Ctrl+0")
    assert "Joint SLA 99.99% · 1 of 2" in platform.texts()
    label = platform.state.camera.to_view(platform.state.scene.brackets[0].label.centre).toPoint()
    assert tooltip(platform, label).startswith('Joint SLA "zones": at least 1 of')
    platform.change("App W2", left_out=True)
    assert "Joint SLA · lapsed" in platform.texts()


def test_a_verdict_stands_only_beside_the_figure_that_it_rests_on(platform):
    platform.change("Web shop", basis=Basis.EXPECTED)
    platform.settle()
    assert (platform.card_of("Web shop").expected, platform.card_of("Web shop").mark) == ("99.96857%", "✓")
    assert "judged on expected" in platform.texts()
    platform.view.set_colour_by(ColourBy.GUARANTEE)
    assert (platform.card_of("Web shop").expected, platform.card_of("Web shop").remark) == ("", "guaranteed")
    platform.view.set_colour_by(ColourBy.EXPECTED)
    assert (platform.card_of("Cache W").expected, platform.card_of("Cache W").swatch.label) == ("99.9%", "99.9%")
    assert platform.card_of("Regions").swatch.label == "99.99% or more"


def test_a_typed_figure_is_a_parts_availability_and_a_services_target(platform):
    platform.select("DNS", "Payment provider")
    platform.type("9")
    platform.type("9.5", "Return")
    assert platform.nodes["DNS"].availability == platform.nodes["Payment provider"].availability == Fraction("0.995")
    platform.select("Web shop")
    platform.type("9")
    platform.type("8", "Return")
    assert (platform.nodes["Web shop"].target, platform.nodes["Web shop"].virtual) == (Fraction("0.98"), True)
    assert platform.steps == ["Set the availability of 2 nodes", "Set the target of Web shop"]


def test_a_bad_figure_stays_open_for_mending(platform):
    platform.select("DNS")
    platform.type("3")
    platform.type("par", "Return")
    assert ("is not a figure" in platform.notices[-1], platform.steps) == (True, [])
    assert platform.canvas.commands.name_editor.isVisible()
