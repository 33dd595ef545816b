#!/usr/bin/env python3
"""Grows one real cluster on loopback, measures what its members cost, kills half of them, and compares with a local run.

    tests/Chaos/crowd.py PATH/TO/chemotaxis [--nodes 4 16 32]

Each node needs about 150 MB, and a twentieth of a core for its upkeep, so two cores hold little more than 32.
"""
import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from chaos import call, digest, need

CAMPAIGN = """replicates = {replicates}
points = [{{ cells = 7 }}, {{ preset = "nonrigid", cells = 37 }}]
[output]
tracks = 20
cells = 1
analyses = ["fragment_sizes"]
"""
WINDOW_SECONDS = 20


def threads(process):
    """Each thread's id, whether it computes, and its seconds of CPU."""
    for task in Path(f"/proc/{process.pid}/task").iterdir():
        try:
            yield int(task.name), (task / "comm").read_text().startswith("compute"), int((task / "schedstat").read_text().split()[0]) / 1e9
        except OSError:
            continue


class Crowd:
    def __init__(self, tool, campaign, out, log):
        self.tool, self.out, self.log, self.nodes = tool, out, log, []
        self.coordinator = self.start("run", campaign, "--out", out, "--threads", "0", "--listen", "127.0.0.1:0")

    def start(self, *arguments):
        return subprocess.Popen([self.tool, *arguments], stdout=self.log, stderr=self.log)

    def status(self):
        path = self.out / "state" / "status.json"
        return json.loads(path.read_text()) if path.exists() else {"nodes": []}

    def present(self):
        return sum(node["state"] in ("working", "idle") for node in self.status()["nodes"])

    def wait(self, condition, what, seconds=300):
        deadline = time.monotonic() + seconds
        while not condition():
            need(time.monotonic() < deadline, f"waited in vain for {what}")
            time.sleep(1)

    def grow(self, size):
        while len(self.nodes) < size:
            self.nodes += [self.start("node", "--join", self.out, "--threads", "1") for _ in range(min(5, size - len(self.nodes)))]
            self.wait(lambda: self.present() == len(self.nodes), f"{len(self.nodes)} nodes")

    def upkeep(self):
        """The share of a core that each process spends on anything but computing; the coordinator's is first."""
        def spent():
            return [{thread: seconds for thread, computes, seconds in threads(process) if not computes}
                    for process in [self.coordinator, *self.nodes]]
        began, before = time.monotonic(), spent()
        time.sleep(WINDOW_SECONDS)
        after, elapsed = spent(), time.monotonic() - began
        return [sum(seconds - old.get(thread, 0) for thread, seconds in new.items()) / elapsed for old, new in zip(before, after)]

    def kill_half(self):
        for node in self.nodes[::2]:
            node.kill()
        self.nodes = self.nodes[1::2]

    def close(self):
        for process in [self.coordinator, *self.nodes]:
            process.kill()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tool", type=os.path.abspath)
    parser.add_argument("--nodes", type=int, nargs="+", default=[4, 16, 32])
    parser.add_argument("--replicates", type=int, default=80_000, help="enough to outlast the growing")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    work = Path(tempfile.mkdtemp(prefix="crowd-"))
    print(f"Logs are in {work}\n| Nodes | Coordinator | Each node |\n|---|---|---|", flush=True)
    campaign = work / "campaign.toml"
    campaign.write_text(CAMPAIGN.format(replicates=options.replicates))
    crowd = Crowd(options.tool, campaign, work / "spread", open(work / "log", "ab"))
    try:
        for size in options.nodes:
            crowd.grow(size)
            time.sleep(WINDOW_SECONDS)
            coordinator, *nodes = crowd.upkeep()
            print(f"| {crowd.present()} | {coordinator:.1%} | {sum(nodes) / len(nodes):.1%} |", flush=True)
        need(crowd.coordinator.poll() is None, "the campaign ended before any node was killed; raise --replicates")
        crowd.kill_half()
        crowd.wait(lambda: crowd.coordinator.poll() is not None, "the campaign's end", 1800)
        codes = {process.wait(120) for process in [crowd.coordinator, *crowd.nodes]}
        need(codes == {0}, f"exit codes were {codes}")
    finally:
        crowd.close()
    call(options.tool, "run", campaign, "--out", work / "local")
    need(digest(options.tool, work / "spread") == digest(options.tool, work / "local"), "the results differ from a local run")
    print(f"Identical to a local run, after half of {options.nodes[-1]} nodes were killed at once.")
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
