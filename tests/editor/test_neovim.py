"""The lines that the docs give for Neovim, in Neovim."""

import json
import os
import re
import shutil
import subprocess

import pytest
from scores import BPM2PY, ROOT

SESSION = """
vim.cmd("edit song.sb")
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end))
local found = vim.diagnostic.get(0)[1]
local function ask(method, row, column, more)
  vim.api.nvim_win_set_cursor(0, { row, column })
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[1].result
end
local hover = ask("hover", 1, 23).contents.value
vim.lsp.util.apply_workspace_edit(ask("rename", 2, 5, { newName = "melody" }), "utf-16")
vim.api.nvim_buf_set_text(0, 2, found.col, 2, found.end_col, { "qi" })
assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end))
vim.cmd("write")
io.stdout:write(vim.fn.json_encode({ vim.bo.filetype, found.message, hover }))
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs neovim")
def test_a_slip_is_shown_and_mended_and_a_name_is_changed(folder):
    page = (ROOT / "docs/editors.md").read_text("utf-8")
    (folder / "init.lua").write_text(re.search(r"(?s)```lua\n(.*?)```", page)[1])
    (folder / "session.lua").write_text(SESSION)
    text = "/* 𝄞 */ tune = q : e♭(-1)\r\nplay(tune)\r\n/* 𝄞 */ play(q. : c)\r\n"
    (folder / "song.sb").write_bytes(text.encode())
    path = os.pathsep.join([os.path.dirname(BPM2PY), os.environ["PATH"]])
    homes = {
        f"XDG_{each}_HOME": str(folder) for each in ("CACHE", "CONFIG", "DATA", "STATE")
    }
    done = subprocess.run(
        [
            "nvim",
            "--headless",
            "-n",
            "-u",
            "init.lua",
            "+luafile session.lua",
            "+qall!",
        ],
        env=os.environ | homes | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=180,
    )
    assert done.stdout, done.stderr
    language, message, hover = json.loads(done.stdout)
    assert (language, hover) == ("sickbeets", "E♭3") and "write `qi`" in message
    meant = text.replace("tune", "melody").replace("q.", "qi")
    assert (folder / "song.sb").read_bytes() == meant.encode()
