"""Runs one file of tests/editor, which drives the editor in Chromium, if all that it needs is there."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from common import ROOT, SGEN, need

if __name__ == "__main__":
    need(shutil.which("node") and (ROOT / "node_modules/playwright-core").is_dir(), "playwright-core (npm install)")
    need(os.environ.get("CHROMIUM") or shutil.which("chromium"), "chromium")
    need((Path(SGEN).parent / "sgen-editor/index.html").is_file(), "the editor's page (scripts/setup --editor)")
    sys.exit(subprocess.run(["node", "--test-reporter=spec", sys.argv[1]], check=False).returncode)
