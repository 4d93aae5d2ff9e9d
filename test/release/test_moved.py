"""Old paths lead to the very same objects, and say where they went."""

import importlib
import sys

import pytest

import newton_seeker
from newton_seeker._moved import alias_renamed_methods


def test_an_old_module_warns_and_gives_the_same_objects(monkeypatch):
    monkeypatch.delitem(sys.modules, "newton_seeker.control.errors", raising=False)
    with pytest.warns(DeprecationWarning, match=r"moved to newton_seeker\.settings\.errors"):
        old = importlib.import_module("newton_seeker.control.errors")
    assert old.SeekerError is newton_seeker.SeekerError
    assert old.__all__.count("SeekerError") == 1
    assert not hasattr(old, "nonsense")


def test_a_path_that_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("newton_seeker.control.nonsense")


@pytest.mark.parametrize("law", ["newton", "gradient"])
def test_the_released_class_of_the_papers_laws_still_serves_both(law):
    with pytest.warns(DeprecationWarning, match="PaperLaw has moved"):
        from newton_seeker.control.laws import PaperLaw
    p = newton_seeker.make_seeker(law=law).parameters
    released = PaperLaw(p)
    for step in range(5):
        released.learn(float(step), 0.01, 0.1, released.fit, p)
    assert (released.riccati.d == 1) == (law == "gradient")


def test_a_method_that_is_overridden_under_its_old_name_is_called():
    class Node:
        def __init_subclass__(cls):
            alias_renamed_methods(cls)

        def on_shutdown(self):
            return "stop"

    alias_renamed_methods(Node)

    class Mine(Node):
        def last_word(self):
            return f"mine, {super().last_word()}"

    assert Mine().on_shutdown() == "mine, stop"
