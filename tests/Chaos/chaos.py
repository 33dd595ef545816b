#!/usr/bin/env python3
"""Runs campaigns across hosts in network namespaces under seeded faults, and compares each with a local run.

    sudo tests/Chaos/chaos.py PATH/TO/chemotaxis [--seed 1] [--faults 100]

It needs root, iproute2, nftables and PostgreSQL. All traffic stays within the namespaces that it makes.
"""
import argparse
import collections
import glob
import hashlib
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

NODES = ["n1", "n2", "n3"]
HOSTS = ["co", "db", *NODES]
TABLES = ["summary", "trajectories", "tracks", "cells", "fragment_sizes", "observables", "variables"]
CAMPAIGN = """seed = {seed}
replicates = 4000
points = [
  {{ cells = 2 }}, {{ cells = 19 }}, {{ preset = "nonrigid", cells = 37 }},
  {{ cells = 1, regulates = "persistence", gradient = 1 }},
  {{ cells = 1500, gradient = 0.001, duration = 60, sample_every = 0.5, replicates = 2 }},
  {{ cells = 7, equations = "adaptation.model", replicates = 2000 }},
  {{ preset = "nonrigid", cells = 91, equations = "adaptation.model", arithmetic = "mixed", replicates = 200 }},
  {{ preset = "nonrigid", cells = 1000, equations = "adaptation.model", duration = 600, sample_every = 5, replicates = 2 }},
]
[observables]
order = "norm(mean(unit(p)))"
[output]
tracks = 20
cells = 1
analyses = ["fragment_sizes"]
"""
# Variables, sums over neighbours and streams of chance must all come through a checkpoint.
EQUATIONS = """S = 1 + tanh(gradient * x)
dA/dt = S - A + 0.05 * xi()
dI/dt = S - I + 4 * sum(I[j] - I)
A(0) = S * (0.9 + 0.2 * uniform())
I(0) = S
cil = beta * A / (0.1 + I)
"""


def call(*words, **options):
    return subprocess.run([str(word) for word in words], check=True, capture_output=True, **options).stdout


class Network:
    """One namespace for each host, joined by a bridge in a namespace of its own."""

    def __init__(self):
        self.prefix = f"chaos{os.getpid()}-"
        self.address = {host: f"10.77.0.{number}" for number, host in enumerate(HOSTS, 1)}
        for host in ["switch", *HOSTS]:
            call("ip", "netns", "add", self.prefix + host)
        self.ip("switch", "link add bridge0 up type bridge")
        for host in HOSTS:
            self.ip("switch", f"link add {host} up master bridge0 type veth peer name eth0 netns {self.prefix}{host}")
            for command in (f"address add {self.address[host]}/24 dev eth0", "link set eth0 up", "link set lo up"):
                self.ip(host, command)

    def on(self, host):
        return ["ip", "netns", "exec", self.prefix + host]

    def ip(self, host, command):
        call("ip", "-n", self.prefix + host, *command.split())

    def drop(self, host, match):
        """Drops the packets that arrive at a host and match, and returns what ends that."""
        table = f"fault{time.monotonic_ns()}"
        rules = f"table ip {table} {{\nchain input {{\ntype filter hook input priority 0\niifname eth0 {match} drop\n}}\n}}\n"
        call(*self.on(host), "nft", "-f", "-", input=rules.encode())
        return lambda: call(*self.on(host), "nft", "delete", "table", "ip", table)

    def close(self):
        for host in ["switch", *HOSTS]:
            subprocess.run(["ip", "netns", "delete", self.prefix + host], check=False)


class Database:
    def __init__(self, network, work):
        self.data, self.network = work / "postgres", network
        self.bin = sorted(glob.glob("/usr/lib/postgresql/*/bin"))[-1]
        self.data.mkdir()
        shutil.chown(self.data, "postgres")
        self.as_owner("initdb", "--no-sync")
        (self.data / "pg_hba.conf").write_text("host all all 10.77.0.0/24 trust\n")
        self.connection = f"Host={network.address['db']};Username=postgres"
        self.start()

    def as_owner(self, program, *words):
        call(*self.network.on("db"), "runuser", "-u", "postgres", "--", f"{self.bin}/{program}", "-D", self.data, *words, cwd="/")

    def start(self):
        if not (self.data / "postmaster.pid").exists():
            self.as_owner("pg_ctl", "start", "-l", self.data / "log", "-o", f"-k '' -h {self.network.address['db']}")

    def stop(self):
        if (self.data / "postmaster.pid").exists():
            self.as_owner("pg_ctl", "stop", "-m", "immediate")
        return self.start


class Trial:
    """One campaign. Like a batch system, it restarts what it has killed; any other death is a failure."""

    def __init__(self, tool, network, database, work, seed):
        self.tool, self.network, self.database, self.random = tool, network, database, random.Random(seed)
        self.campaign, self.out, self.log = work / f"{seed}.toml", work / f"spread{seed}", open(work / f"{seed}.log", "ab")
        self.campaign.write_text(CAMPAIGN.format(seed=seed))
        (work / "adaptation.model").write_text(EQUATIONS)
        self.journal = ["--journal", database.connection] if seed % 2 else []
        self.processes, self.repairs, self.faults = {}, [], collections.Counter()

    def start(self, host):
        coordinator = ["run", self.campaign, "--out", self.out, "--threads", "0", "--checkpoint-every", "2",
                       "--listen", f"{self.network.address['co']}:7700", *self.journal]
        arguments = coordinator if host == "co" else ["node", "--join", self.out, "--threads", "1"]
        self.processes[host] = subprocess.Popen([*self.network.on(host), self.tool, *arguments], stdout=self.log, stderr=self.log)

    def end(self, host, number):
        process = self.processes.pop(host)
        process.send_signal(number)
        process.send_signal(signal.SIGCONT)
        process.wait(6)
        return lambda: self.start(host)

    def freeze(self, host):
        process = self.processes[host]
        process.send_signal(signal.SIGSTOP)
        return lambda: process.send_signal(signal.SIGCONT)

    def inject(self):
        node, other = self.random.sample(NODES, 2)
        address, drop = self.network.address, self.network.drop
        menu = [
            ("node killed", 3, node, lambda: self.end(node, signal.SIGKILL)),
            ("node stopped", 2, node, lambda: self.end(node, signal.SIGTERM)),
            ("node frozen", 3, node, lambda: self.freeze(node)),
            ("coordinator killed", 1, "co", lambda: self.end("co", signal.SIGKILL)),
            ("coordinator stopped", 0.5, "co", lambda: self.end("co", signal.SIGTERM)),
            ("coordinator frozen", 1, "co", lambda: self.freeze("co")),
            ("node cut off", 2, node, lambda: drop(self.random.choice([node, "co"]), f"ip saddr {{ {address['co']}, {address[node]} }}")),
            ("nodes cut apart", 1, node, lambda: drop(node, f"ip saddr {address[other]}")),
            ("packet loss", 2, node, lambda: drop(self.random.choice([node, "co"]), "numgen random mod 100 < 15")),
            ("database restarted", 3 if self.journal else 0, "co", self.database.stop),
        ]
        name, _, host, cause = self.random.choices(menu, [entry[1] for entry in menu])[0]
        if host in self.processes:
            self.log.write(f"--- {name}: {host}\n".encode())
            self.log.flush()
            self.repairs.append((time.monotonic() + self.random.uniform(1, 12), cause()))
            self.faults[name] += 1

    def mend(self, until):
        for repair in [repair for repair in self.repairs if repair[0] <= until]:
            self.repairs.remove(repair)
            repair[1]()

    def run(self):
        for host in ["co", *NODES]:
            self.start(host)
        deadline = time.monotonic() + 900
        while "co" not in self.processes or self.processes["co"].poll() is None:
            need(time.monotonic() < deadline, "the campaign does not end")
            self.inject()
            time.sleep(self.random.uniform(1, 5))
            self.mend(time.monotonic())
        self.mend(float("inf"))
        # Some trajectories of the fourth point reach τ ≤ 0, so the coordinator ends with 3.
        codes = {host: process.wait(90) for host, process in self.processes.items()}
        need(codes == {"co": 3, **dict.fromkeys(NODES, 0)}, f"exit codes were {codes}")
        call(*self.network.on("co"), self.tool, "verify", self.out, *self.journal)

    def close(self):
        for process in self.processes.values():
            process.kill()


def need(holds, failure):
    if not holds:
        sys.exit(f"FAILED: {failure}")


def digest(tool, folder):
    return [hashlib.sha256(b"\n".join(sorted(call(tool, "export", folder, table).splitlines()))).hexdigest() for table in TABLES]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tool", type=os.path.abspath)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=100)
    options = parser.parse_args()
    for program, package in [("ip", "iproute2"), ("nft", "nftables")]:
        need(shutil.which(program), f"{program} is not installed: it comes with {package}")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    work, faults, seed = Path(tempfile.mkdtemp(prefix="chaos-")), collections.Counter(), options.seed
    work.chmod(0o755)
    print(f"Logs are in {work}", flush=True)
    network, database = Network(), None
    try:
        database = Database(network, work)
        while faults.total() < options.faults:
            trial = Trial(options.tool, network, database, work, seed)
            try:
                trial.run()
            finally:
                trial.close()
            subprocess.run([options.tool, "run", trial.campaign, "--out", work / f"local{seed}"], capture_output=True, check=False)
            need(digest(options.tool, trial.out) == digest(options.tool, work / f"local{seed}"), f"seed {seed} differs from a local run")
            print(f"seed {seed}: identical after {trial.faults.total()} faults", flush=True)
            faults, seed = faults + trial.faults, seed + 1
    finally:
        if database:
            database.stop()
        network.close()
    print(f"{seed - options.seed} campaigns identical after {faults.total()} faults: {json.dumps(dict(faults.most_common()))}")
    shutil.rmtree(work)


if __name__ == "__main__":
    main()
