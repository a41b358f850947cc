"""A sweep as a job array on a one-node Slurm. It starts daemons as root, so it runs only if SGEN_TEST_SLURM is set."""

import os
import sys
import unittest

from common import ROOT, ScratchTest


class SlurmTest(ScratchTest):
    def test_array_equals_one_run(self):
        options = [ROOT / "grammars/tower.rule", "--seeds", "1..20", "--unique"]
        self.run_tool(ROOT / "scripts/local-slurm", "bash", "-c",
                      'sbatch --wait --array=1-4 "$@" && while squeue --noheader | grep -q .; do sleep 0.5; done',
                      "bash", ROOT / "scripts/sweep.sbatch", "merged", *options)
        self.sgen("sweep", *options, "-o", "whole")
        self.run_tool("diff", "-r", "whole", "merged")


if __name__ == "__main__":
    if not os.environ.get("SGEN_TEST_SLURM"):
        sys.exit(77)
    unittest.main()
