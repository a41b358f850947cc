"""scripts/setup on a system whose apt lacks a package. Stand-ins take the place of apt, so nothing is installed."""

import os
import subprocess
import unittest

from common import ROOT, ScratchTest


class SetupTest(ScratchTest):
    def lines_on(self, system):
        release = self.rule(f'PRETTY_NAME="{system}"\n', "os-release")
        tools = {"dpkg-query": "exit 1", "sudo": 'exec "$@"',
                 "apt-get": '[ "$1" = update ] || { echo "E: Unable to locate package"; exit 100; }'}
        for name, body in tools.items():
            self.rule(f"#!/bin/sh\n{body}\n", name).chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", "SGEN_OS_RELEASE": str(release)}
        result = subprocess.run([ROOT / "scripts/setup"], env=environment, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 1)
        return result.stderr.splitlines()

    def test_another_system_hears_first_which_are_supported(self):
        self.assertRegex(self.lines_on("Ubuntu 22.04.4 LTS")[0], "supports Debian 12 and 13. This is Ubuntu 22.04")

    def test_a_supported_system_does_not(self):
        self.assertRegex(self.lines_on("Debian GNU/Linux 12 (bookworm)")[0], "^Installing")


if __name__ == "__main__":
    unittest.main()
