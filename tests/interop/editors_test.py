"""The syntax files are those of the present operation table, and the editors read them."""

import json
import os
import shutil
import sys
import unittest

from common import ROOT, SGEN, ScratchTest, only_if

LINE = 'Lot --> if (scope.area > 1.5) roof_hip(max(3, tilt)) else part("a // b") Z(contains(x, 2)); // box'
IN_CI = os.environ.get("CI")


class EditorsTest(ScratchTest):
    def test_current(self):
        self.run_tool(sys.executable, ROOT / "scripts/editors", self.folder)
        for name in ("vscode/sgen.tmLanguage.json", "vim/syntax/sgen.vim"):
            self.assertEqual((self.folder / name).read_bytes(), (ROOT / "editors" / name).read_bytes(),
                             "run scripts/editors")

    @only_if(IN_CI or shutil.which("vim"), "needs vim")
    def test_vim(self):
        wanted = {"Lot": "Handle", "-->": "Arrow", "if": "Keyword", "area": "Value", "1.5": "Number",
                  "roof_hip": "Operation", "max": "Function", "tilt": "", 'b"': "String", "box": "Comment",
                  "contains": "Function"}
        columns = [LINE.index(word) + 1 for word in wanted]
        ask = f"call writefile(map({columns}, 'synIDattr(synID(1, v:val, 1), \"name\")'), 'groups')"
        self.run_tool("vim", "-Nesu", "NONE", "-i", "NONE", "--cmd", f"set runtimepath^={ROOT}/editors/vim",
                      "--cmd", "syntax on", "-c", ask, "-c", "quit", self.rule(LINE))
        self.assertEqual((self.folder / "groups").read_text().replace("sgen", "").splitlines(), list(wanted.values()))

    @only_if(IN_CI or (ROOT / "node_modules/vscode-textmate").exists(), "needs vscode-textmate")
    def test_vscode(self):
        extension = ROOT / "editors/vscode"
        grammar = json.loads((extension / "package.json").read_text())["contributes"]["grammars"][0]["path"]
        scopes = json.loads(self.run_tool("node", ROOT / "tests/interop/tokenize.mjs", extension / grammar, LINE))
        for token, kind in {"Lot": "handle", "-->": "arrow", "if": "control", "scope.area": "variable",
                            "1.5": "numeric", "roof_hip": "operation", "max": "builtin", '"a // b"': "string",
                            "// box": "comment"}.items():
            self.assertIn(kind, scopes[token])

    @only_if(IN_CI or shutil.which("node"), "needs node")
    def test_vscode_starts_the_server(self):
        activate = ["node", ROOT / "tests/interop/activate_extension.mjs", ROOT / "editors/vscode/extension.js"]
        self.assertEqual(self.run_tool(*activate, SGEN), "sgen\n")
        self.assertIn("check the setting sgen.path", self.run_tool(*activate, self.folder / "missing"))


if __name__ == "__main__":
    unittest.main()
