"""What a cell must know of its language's top level."""

import re
from collections.abc import Sequence
from typing import NamedTuple

SHOWN = "_shown_by_cell"  # the name of whatever has to hold a cell's last expression


class Habits(NamedTuple):
    """Each pattern is matched at the start of a top-level statement.

    `endings` make a statement of a last expression, which stands for `{}`. `order` lists
    what must come first. A `setting` defines no name, yet holds until a statement whose
    match is the same. What is `for_later` may go unused in its own cell. `implicit` is a
    variable that no statement declares. `gathering` adds to the parts that it holds.
    `tempo` gives the number of a setting that is in no variable, for the values on show.

    Two statements are checked and never run, so that a cell is ready for what a later one
    may do. `hearing` follows the cell for each variable, so that its value counts as
    wanted. The `prelude` is a setting that comes before the first cell.
    """

    endings: Sequence[str] = ()
    order: Sequence[str] = ()
    setting: str = "(?!)"
    for_later: str = "(?!)"
    implicit: str | None = None
    gathering: str = "(?!)"
    tempo: str = "(?!)"
    hearing: str = ""
    prelude: str = ""

    def setting_in(self, statement: str) -> str | None:
        match = re.match(self.setting, statement)
        return match and "".join(match[0].split())


HABITS = {
    "beats": Habits(
        endings=[f"func {SHOWN}[None] returns [None] {{ ({{}}); }}"],
        order=[r"import\b", r"#\s*alias\b"],
        setting=r"import\b[^;]*",
        for_later=r"import\b",
    ),
    "mu_sic": Habits(
        endings=[f"chord {SHOWN} = {{}}", f"chord {SHOWN} = chord {{}}"],
        order=[r"tempo\b", r"function\b"],
        setting=r"tempo\b",
        tempo=r"tempo(?:[\s:]|//.*)++(\d+)",
        hearing=f"chord {SHOWN} = chord {{}}",
    ),
    "sickbeets": Habits(setting=r"tempo(?=\s*=(?!=))", implicit="tempo"),
    "beethoven": Habits(
        endings=["{};"],
        setting=r"using\b[^;]*|Score\s*\.\s*setKeySignature\b",
        prelude="Score.setKeySignature(KeyMajor(C));",
        implicit="score",
        gathering=r"\bScore\s*\.\s*parts\s*<",
    ),
    "cflat": Habits(endings=["{};"]),
}
