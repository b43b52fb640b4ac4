"""The suites on folders of real CAD files: how long solids take, and whether they are right."""

import gzip
import json
import math
import re
import statistics
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .measure import Bench, Run, figure, print_table

MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
TRACKED_STEPS = 100_000_000
MODEL_NAME = re.compile(r".*\.(ste?p|ige?s|brep)(\.gz)?", re.IGNORECASE)
# A run that passes either of these has run away.
MOST_SECONDS = 120
WITHIN_MEMORY = ["prlimit", f"--as={4 << 30}"]


def last_record(command: Sequence[object]) -> dict[str, Any] | None:
    """The last line that a program prints, as JSON, or nothing if it fails."""
    try:
        done = subprocess.run(
            list(map(str, command)), capture_output=True, check=True, timeout=5 * MOST_SECONDS
        )
    except subprocess.SubprocessError:
        return None
    return dict(json.loads(done.stdout.splitlines()[-1]))


@dataclass
class Build:
    """One run of `tacit solid` with default flags, on one thread."""

    model: Path
    part: Path
    run: Run | None = None
    flaw: str = ""  # why it is no clean build, if it is not

    def report(self) -> dict[str, Any]:
        assert self.run is not None
        return self.run.records()[-1]


@dataclass
class Models:
    bench: Bench
    folders: list[Path]

    def files_for(self, program: str) -> list[Path]:
        """Open CASCADE reads no compressed file, so those are unpacked."""
        paths = (path for folder in self.folders for path in sorted(folder.iterdir()))
        files = [path for path in paths if MODEL_NAME.fullmatch(path.name)]
        if not files or not self.bench.program.with_name(program).exists():
            print(f"\nThis suite needs CAD files, and {program} of TACIT_BUILD_BENCHMARKS.")
            return []
        for k, file in enumerate(files):
            if file.suffix == ".gz":
                files[k] = self.bench.scratch / str(k) / file.stem
                files[k].parent.mkdir(exist_ok=True)
                files[k].write_bytes(gzip.decompress(file.read_bytes()))
        return files

    def command(self, build: Build) -> list[object]:
        flags = ["--threads", 1, "--format", "json", "-o", build.part]
        return [*WITHIN_MEMORY, self.bench.program, "solid", build.model, *flags]

    def built(self, model: Path) -> Build:
        """A clean build is wholly proved, at the default tolerance for the size of its bodies."""
        build = Build(model, self.bench.scratch / "part.solid")
        try:
            run = replace(self.bench, repeats=False).run(*self.command(build), limit=MOST_SECONDS)
        except RuntimeError as error:
            return replace(build, flaw=str(error).strip().rpartition(f"{model.name}: ")[2][:200])
        if run.timed_out:
            return replace(build, flaw=f"it takes {run}")
        build.run = run
        report = build.report()
        bodies = replace(self.bench, repeats=False).tacit("info", build.part).records()
        axes = list(zip(*(corner for body in bodies for corner in body["box"])))
        if report["unproved"] or report["proved"] != report["bodies"]:
            build.flaw = "it is not wholly proved"
        if report["tolerance"] > 1.01e-5 * math.hypot(*(max(x) - min(x) for x in axes)):
            build.flaw = f"its tolerance has grown to {report['tolerance']}"
        return build

    def beside_kernel(self, build: Build, repeats: bool) -> tuple[Run, Run] | None:
        """With Open CASCADE's reading and meshing to the same tolerance, unless that fails."""
        assert build.run is not None
        tolerance = build.report()["tolerance"] * MILLIMETRES.get(build.report()["unit"], 1)
        peer = [*WITHIN_MEMORY, self.bench.program.with_name("kernel_mesh"), build.model, tolerance]
        try:
            if repeats:
                own, theirs = self.bench.in_turn([self.command(build), peer], limit=MOST_SECONDS)
            else:
                own = build.run
                theirs = replace(self.bench, repeats=False).run(*peer, limit=MOST_SECONDS)
        except RuntimeError:
            return None
        return None if theirs.timed_out else (own, theirs)

    def kernel_view(self, build: Build) -> dict[str, Any]:
        """Whether the model is `valid` and closed, and the `faults` in the sides of its solid."""
        command = [self.bench.program.with_name("kernel_sides"), build.model]
        compared = last_record([*command, build.part]) if build.run else None
        return compared or last_record(command) or {"valid": False}

    def print_costs(self, title: str, builds: list[Build], ratios: list[float]) -> None:
        if not ratios:
            return
        small = [b.run.megabytes for b in builds if b.run and b.model.stat().st_size < 4e6]
        rows = [
            [name, *self.bench.target(f"{title}: {name}", value, bound, at_most=True)]
            for name, value, bound in (
                ("Time over Open CASCADE's, median", statistics.median(ratios), 1),
                ("Time over Open CASCADE's, most", max(ratios), 3),
                ("Megabytes for a file under 4 MB, most", max(small, default=None), 300),
            )
        ]
        print_table(title, ["Measure", "Value", "Target"], rows)

    def building(self) -> None:
        """Time and memory, beside Open CASCADE's reading and meshing."""
        rows, builds, ratios = [], [], []
        for model in self.files_for("kernel_sides"):
            builds.append(build := self.built(model))
            if build.flaw:
                is_valid = self.kernel_view(replace(build, run=None))["valid"]
                self.bench.require(not is_valid, f"{model.name}: {build.flaw}")
            pair = self.beside_kernel(build, self.bench.repeats) if build.run else None
            if pair is None:
                print(f"{model.name}: {build.flaw or 'Open CASCADE makes no mesh of it'}")
                continue
            own, theirs = pair
            ratios.append(own.seconds / theirs.seconds)
            sizes = [f"{own.megabytes:.0f} MB", f"{build.part.stat().st_size / 1e3:,.0f} kB"]
            rows.append([model.name, str(own), str(theirs), figure(ratios[-1]), *sizes])
        if rows:
            heading = ["Model", "tacit", "Open CASCADE", "Ratio", "Memory", "File"]
            print_table("Building solids", heading, rows)
        self.print_costs("Building", builds, ratios)

    def survey(self) -> None:
        """Of the files that Open CASCADE calls valid and closed, the share that builds cleanly,
        its cost in single runs, and wrong sides by two references."""
        files = self.files_for("kernel_sides")
        builds, ratios, compared, faults = [], [], 0, 0
        for model in files:
            build = self.built(model)
            view = self.kernel_view(build)
            words = [build.flaw or "clean"]
            if not view["valid"]:
                print(f"{model.name}: {words[0]}; not valid and closed for the kernel", flush=True)
                continue
            builds.append(build)
            if pair := self.beside_kernel(build, repeats=False) if build.run else None:
                ratios.append(pair[0].seconds / pair[1].seconds)
                words.append(f"{pair[0]} beside {pair[1]}, {pair[0].megabytes:.0f} MB")
            compared += "faults" in view
            faults += len(view.get("faults", []))
            words += [f"wrong side at {point}" for point in view.get("faults", [])]
            print(f"{model.name}: {'; '.join(words)}", flush=True)
        if not builds:
            return
        clean = sum(not build.flaw for build in builds)
        share = self.bench.target("percent that build cleanly", 100 * clean / len(builds), 99)
        self.bench.require(faults == 0, f"{faults} wrong sides")
        heading = ["Files", "Valid and closed", "Of those, built cleanly", "Percent", "Target"]
        row = [str(len(files)), str(len(builds)), str(clean), *share, str(compared), str(faults)]
        print_table("Real files", [*heading, "Sides compared", "Wrong sides"], [row])
        self.print_costs("The survey's builds", builds, ratios)

    def querying(self) -> None:
        """Rays and distances, beside Embree's on a mesh of the same tolerance."""
        rows, rays, distances = [], [], []
        for model in self.files_for("solid_peers"):
            if (build := self.built(model)).run is None:
                continue
            times = self.bench.once(self.bench.program.with_name("solid_peers"), model, build.part)
            peer = self.bench.program.with_name("distance_peers")
            times |= self.bench.once(peer, model, build.part)
            rays.append(times["ray"] / times["embree_ray"])
            distances.append(times["distance"] / times["embree_distance"])
            rows.append([model.name, *map(figure, (rays[-1], distances[-1], times["mesh_error"]))])
        if not rows:
            return
        heading = ["Model", "A ray", "A distance", "The mesh's error, in tolerances"]
        print_table("Times of queries, over Embree's", heading, rows)
        rows = [
            [name, *self.bench.target(name, value, bound, at_most=True)]
            for name, value, bound in (
                ("a ray, median", statistics.median(rays), 1.5),
                ("a distance, median", statistics.median(distances), 0.5),
                ("a distance, most", max(distances), 1),
            )
        ]
        print_table("Over all models", ["Measure", "Ratio", "Target"], rows)

    def tracking(self) -> None:
        files = self.files_for("track_rays")
        totals = {"steps": 0, "lost": 0, "stuck": 0}
        for model in files:
            if (build := self.built(model)).run is None:
                continue
            program = self.bench.program.with_name("track_rays")
            counts = self.bench.once(program, build.part, TRACKED_STEPS // len(files) + 1)
            totals = {name: total + counts[name] for name, total in totals.items()}
            self.bench.require(counts["lost"] + counts["stuck"] == 0, f"{model.name}: {counts}")
        print_table("Tracking", list(totals), [[f"{total:,}" for total in totals.values()]])
