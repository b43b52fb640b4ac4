"""Clearances and curves of intersection, beside Open CASCADE, FCL and SISL."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .measure import PATCHES, Bench, duration, figure, print_table

PEERS = {"kernel": "Open CASCADE", "fcl": "FCL", "sisl": "SISL"}


@dataclass
class Pairs:
    bench: Bench
    folders: list[Path]
    every: int

    def clearance(self) -> None:
        """Needs build/clearance_peers, and so TACIT_BUILD_BENCHMARKS and FCL."""
        if not self.bench.program.with_name("clearance_peers").exists():
            print("\nThe suite clearance needs libfcl-dev, and then scripts/test.")
            return
        rows = []
        models = [model for folder in self.folders for model in sorted(folder.glob("*.st*p"))]
        for model in [PATCHES / "review.step", *models]:
            count = len(self.bench.tacit("info", model).records())
            if count < 2:
                continue
            found = self.race("clearance_peers", model, self.every if count > 20 else 1)
            for own, peer, bound in (("search", "kernel", 100), ("from_file", "fcl", 2)):
                ratio = found[peer] / found[own]
                rows.append(
                    [model.stem, figure(found["pairs"]), own.replace("_", " ")]
                    + [duration(found[own]), PEERS[peer], duration(found[peer])]
                    + [f"{found[peer + '_missed']} of {found[peer + '_asked']}"]
                    + self.bench.target(f"clearance of {model.stem}, {own}", ratio, bound)
                )
        heading = ["Model", "Pairs", "Work", "tacit", "Peer", "Its time", "Its misses"]
        print_table("All clearances", [*heading, "Ratio", "Target"], rows)
        small, large = (self.race("clearance_peers", count) for count in (100, 1000))
        growth = large["seconds"] / small["seconds"]
        print_table(
            "Bodies that touch their neighbours",
            ["100", "1,000", "Ratio"],
            [[duration(small["seconds"]), duration(large["seconds"]), figure(growth)]],
        )
        self.bench.require(growth <= 15, "1,000 bodies take over 15 times as long as 100")

    def meet(self) -> None:
        """Needs build/meet_peers, and so TACIT_BUILD_BENCHMARKS and SISL."""
        if not self.bench.program.with_name("meet_peers").exists():
            print("\nThe suite meet needs libsisl-dev, and then scripts/test.")
            return
        count = max(1, 1000 // self.every)
        rows = []
        for name, given in (("teapot", PATCHES / "teapot.bpt"), (f"{count} pairs", count)):
            for peer in ("kernel", "sisl"):
                found = self.race("meet_peers", peer, given)
                rows.append(
                    [name, str(found["curves"]), duration(found["seconds"]), str(found["missed"])]
                    + [PEERS[peer], duration(found["peer"]), str(found["peer_missed"])]
                    + self.bench.target(f"meet of {name}", found["peer"] / found["seconds"], 2)
                )
                self.bench.require(found["missed"] == 0, f"a curve of {name} is missed")
        heading = ["Patches", "Curves", "tacit", "Misses", "Peer", "Its time", "Its misses"]
        print_table("Curves of intersection at 1e-7", [*heading, "Ratio", "Target"], rows)

    def race(self, program: str, *arguments: object) -> Any:
        command = [self.bench.program.with_name(program), *arguments]
        output = subprocess.check_output(list(map(str, command)), text=True)
        return json.loads(output.splitlines()[-1])
