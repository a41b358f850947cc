"""The Slurm recipe, with stand-ins for sbatch and squeue, and on a real one-node Slurm if SGEN_TEST_SLURM is set."""

import json
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from common import ROOT, SGEN, ScratchTest, only_if

SCRIPT = ROOT / "scripts/sweep.sbatch"
SWEEP = [ROOT / "grammars/tower.rule", "--seeds", "1..8", "--unique"]

# Keeps the merge job as a command to run later.
SBATCH = """#!/bin/bash
[ ! -e refuse ] || exit 1
: >options
while [[ $1 == --* ]]; do echo "$1" >>options; shift; done
cat "$1" >job; shift
echo "sh job ${*@Q}" >merge
"""


class RecipeTest(ScratchTest):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        for name, text in {"sbatch": SBATCH, "squeue": "#!/bin/sh\necho 1:30:00\n"}.items():
            self.rule(text, f"bin/{name}").chmod(0o755)
        self.sgen("sweep", *SWEEP, "-o", "whole")

    def submit(self, tasks, *options):
        array = {"JOB_ID": 50, "TASK_COUNT": len(tasks), "TASK_MIN": min(tasks), "TASK_MAX": max(tasks), "TASK_STEP": 1}
        settings = [f"SLURM_ARRAY_{name}={value}" for name, value in array.items()]
        settings += [f"SGEN={SGEN}", "SLURM_JOB_ACCOUNT=art", "SLURM_JOB_PARTITION=short",
                     f"PATH={self.folder / 'bin'}:{os.environ['PATH']}"]
        for task in tasks:
            self.run_tool("env", *settings, f"SLURM_ARRAY_TASK_ID={task}", "bash", SCRIPT, "merged", *SWEEP, *options)

    def check_merge(self):
        self.run_tool("bash", "merge")
        self.run_tool("diff", "-r", "whole", "merged")

    def test_the_merge_job_inherits_the_settings_and_gets_the_gate(self):
        self.rule('junit = "report.xml"', "sweep.toml")
        self.submit([1, 2], "--baseline", "whole", "--config=sweep.toml")
        self.assertFalse((self.folder / "report.xml").exists())
        self.assertLessEqual({"--account=art", "--partition=short", "--time=1:30:00", "--dependency=afterany:50"},
                             set((self.folder / "options").read_text().split()))
        self.assertIn("'--baseline' 'whole'", (self.folder / "merge").read_text())
        self.check_merge()
        self.assertIn('tests="8"', (self.folder / "report.xml").read_text())

    def test_the_first_shard_runs_though_the_merge_is_refused(self):
        self.rule("", "refuse")
        self.submit([1, 2])
        self.sgen("merge", "merged.shards/of-2/1", "merged.shards/of-2/2", "-o", "merged")
        self.run_tool("diff", "-r", "whole", "merged")

    def test_any_array_serves_and_its_single_tasks_can_be_retried(self):
        for tasks in ([1, 2, 3, 4], [1, 3, 5, 7], [3, 0, 2, 20]):
            with self.subTest(tasks):
                shutil.rmtree(self.folder / "merged.shards", ignore_errors=True)
                self.submit(tasks)
                shutil.rmtree(self.folder / "merged.shards/of-4/3")
                self.submit([3])
                self.assertEqual(os.listdir(self.folder / "merged.shards"), ["of-4"])
                shard = json.loads((self.folder / "merged.shards/of-4/3/manifest.json").read_text())
                self.assertEqual(len(shard["variants"]), 2)
                self.check_merge()

    @only_if(os.environ.get("SGEN_TEST_SLURM"), "(SGEN_TEST_SLURM=1, as root)")
    def test_on_a_real_cluster(self):
        script = """submit() {
          sbatch --wait --time=7 --array="$1" "${@:2}" && while squeue --noheader | grep -q .; do sleep 0.5; done
        }
        submit 1,3,5,7 "$@" && rm -r merged merged.shards/of-4/3 && submit 3 "$@" && scontrol show jobs"""
        environment = {**os.environ, "PATH": f"{Path(SGEN).parent}:{os.environ['PATH']}"}
        jobs = subprocess.check_output([ROOT / "scripts/local-slurm", "bash", "-c", script, "bash", SCRIPT, "merged",
                                        *SWEEP], cwd=self.folder, env=environment, text=True)
        self.assertEqual(jobs.count("TimeLimit=00:07:00"), 7)
        self.run_tool("diff", "-r", "whole", "merged")


if __name__ == "__main__":
    unittest.main()
