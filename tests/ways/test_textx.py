"""textX's own command line, and the match between grammars and model classes."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import get_type_hints

import pytest
import textx
from scores import EXAMPLES, ROOT, in_start

import metamodels
from transpile.languages import LANGUAGES


def textx_command(*arguments):
    command = [Path(sys.executable).with_name("textx"), *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def test_check_and_generate_take_every_example(folder):
    assert textx_command("check", *EXAMPLES).returncode == 0
    for example in {path.suffix: path for path in EXAMPLES}.values():
        done = textx_command("generate", example, "--target", "python", "-o", folder)
        module = f"{example.stem}.py"
        assert done.returncode == 0, done.stderr
        assert (folder / module).read_bytes() == (ROOT / "output" / module).read_bytes()


def test_check_gives_our_diagnostics(folder):
    (folder / "a.bpm").write_text(in_start("io.plya[];"))
    done = textx_command("check", "a.bpm")
    assert done.returncode == 1 and "did you mean `play`?" in done.stdout + done.stderr


def test_a_registered_metamodel_gives_textxs_own_model():
    model = textx.metamodel_for_language("mu_sic").model_from_str("tempo: 90 // slow")
    assert model.commands[0].bpm == "90"


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_rules_attributes_are_declared_by_its_class(language):
    models = import_module(f"transpile.languages.{language}.syntax").SYNTAX.models
    classes = {name: value for model in models for name, value in vars(model).items()}
    for rule in metamodels.load(language):
        for name, attribute in rule._tx_attrs.items():
            hint = str(get_type_hints(classes[rule.__name__])[name])
            assert ("Sequence" in hint) == attribute.mult.endswith("*"), (rule, name)
