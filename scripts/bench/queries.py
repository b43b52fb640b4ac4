"""Questions to patches, beside Open CASCADE, Embree and exported C."""

import json
import subprocess
from dataclasses import dataclass
from typing import Any

from .measure import PATCHES, Bench, print_table
from .solids import brief
from .surfaces import BEARING

PATCH = 21
WORK = (
    ("prepare", "prepare", "the kernel", "kernel_prepare", None),
    ("all crossings", "ray", "the kernel", "kernel_ray", 50),
    ("all crossings", "ray", "Embree's first", "embree_ray", 0.1),
    ("a ray along seams", "seam_ray", "one just off them", "off_seam_ray", 0.34),
    ("locate", "locate", "the kernel", "kernel_locate", 20),
    (f"a value of patch {PATCH}", "value", "exported C", "exported_value", 0.33),
)


@dataclass
class Queries:
    bench: Bench

    def queries(self) -> None:
        """Needs build/patch_peers, and so TACIT_BUILD_BENCHMARKS and Embree 3."""
        if not self.bench.program.with_name("patch_peers").exists() or not BEARING.exists():
            print("\nThe suite queries needs occt-misc, libembree-dev, and then scripts/test.")
            return
        teapot, library = PATCHES / "teapot.bpt", self.bench.file(suffix=".so")
        records = self.bench.tacit("implicitize", teapot, "--patches", PATCH).output
        code = self.bench.tacit("export", records, "--to", "c", is_json=False).output
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-xc", code, "-o", library], check=True)
        found = {"teapot": self.race(teapot, library, PATCH), "bearing": self.race(BEARING)}
        rows = [
            [name, work, brief(times[own]), peer, brief(times[theirs])]
            + (
                self.bench.target(f"{name}, {work}", times[theirs] / times[own], bound)
                if bound
                else ["", ""]
            )
            for name, times in found.items()
            for work, own, peer, theirs, bound in WORK
            if theirs in times
        ]
        heading = ["Model", "Work", "tacit", "Peer", "Its time", "Ratio", "Target"]
        print_table("Questions to patches", heading, rows)
        counts = [found["teapot"][key] for key in ("missed", "kernel_missed", "embree_missed")]
        print_table(
            "Crossings missed on 100 grazing rays",
            ["All", "tacit", "The kernel", "Embree"],
            [list(map(str, [found["teapot"]["crossings"], *counts]))],
        )
        self.bench.require(counts[0] == 0, "a grazing crossing is missed")

    def race(self, *arguments: object) -> Any:
        command = [self.bench.program.with_name("patch_peers"), *arguments]
        output = subprocess.check_output(list(map(str, command)), text=True)
        return json.loads(output.splitlines()[-1])
