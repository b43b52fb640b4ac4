"""The matrix form of whole models: beside reading them, and beside expanding a sample."""

import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .measure import PATCHES, Bench, duration, figure, print_table
from .models import Models

SAMPLE = 6  # patches of each model that are expanded


@dataclass
class Matrices:
    bench: Bench
    folders: list[Path]

    def matrix(self) -> None:
        models = Models(self.bench, self.folders).files_for("matrix_signs")
        heading = ["Model", "Patches", "Matrices", "Extra factors", "Time", "Over `info`", "Target"]
        heading += ["Expanding, over it", "Target", "Size", "Over the BPT", "Target"]
        print_table("The matrix form", heading, [self.whole_model(model) for model in models])
        self.memory()
        if models:
            self.signs([PATCHES / "teapot.bpt", *models])

    def whole_model(self, model: Path) -> list[str]:
        bench, name = self.bench, model.stem
        common = ["--threads", 1, "--format", "json"]
        forms, info = bench.in_turn(
            [
                [bench.program, "implicitize", model, "--form", "matrix", *common],
                [bench.program, "info", model, *common],
            ]
        )
        records = forms.records()
        bench.require({r["status"] for r in records} == {"certified"}, f"{name}: not all certified")
        bench.tacit("verify", model, forms.output)
        matrices = [r for r in records if "form" in r]
        stats = bench.tacit("implicitize", model, "--form", "matrix", "--stats").records()
        extra = sum(r["stats"]["route"].endswith(("hybrid matrix", "extra factor")) for r in stats)
        nets = bench.tacit("convert", model, is_json=False).output
        size = forms.output.stat().st_size
        cells = [name, figure(len(records)), figure(len(matrices)), str(extra), str(forms)]
        cells += bench.target(f"{name}, time", forms.seconds / info.seconds, 8, True)
        if len(matrices) > len(records) / 2:
            ratio = self.expanding(nets, len(records)) / forms.seconds
            cells += bench.target(f"{name}, beside expanding", ratio, 100)
        else:
            cells += ["", ""]
        cells.append(f"{size / 1e6:.3g} MB")
        return cells + bench.target(f"{name}, size", size / nets.stat().st_size, 5, True)

    def expanding(self, nets: Path, count: int) -> float:
        """The seconds for all patches, from below, since the patience limits each."""
        chosen = sorted({1 + (2 * k + 1) * count // (2 * SAMPLE) for k in range(SAMPLE)})
        command = [self.bench.program, "implicitize", nets, "--threads", 1, "--format", "json"]
        command += ["--size-limit", 1e10, "--timeout", self.bench.patience, "--patches"]

        def seconds(*flags: object) -> float:
            start = time.perf_counter()
            subprocess.run(
                list(map(str, [*command, ",".join(map(str, chosen)), *flags])),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                check=False,
            )
            return time.perf_counter() - start

        # The run for the matrix form stands for the reading of the file.
        return (seconds() - seconds("--form", "matrix")) * count / len(chosen)

    def memory(self) -> None:
        spout = [PATCHES / "teapot.bpt", "--patches", "17-20"]
        nets = self.bench.tacit("convert", *spout, is_json=False)
        count, patches = nets.output.read_text().split("\n", 1)
        rows, rests = [], []
        for copies in (10, 250, 8000):
            file = self.bench.file(f"{int(count) * copies}\n" + patches * copies, ".bpt")
            run = self.bench.tacit("implicitize", file, "--form", "matrix")
            rests.append(run.megabytes - file.stat().st_size / 2**20)
            sizes = map(figure, (run.megabytes, rests[-1]))
            rows.append([f"{int(count) * copies:,}", str(run), *sizes])
        print_table("Copies of the spout", ["Patches", "Time", "Peak MB", "Less the file"], rows)
        self.bench.require(rests[2] <= 1.5 * rests[1], "memory grows")

    def signs(self, models: list[Path]) -> None:
        program = self.bench.program.with_name("matrix_signs")
        found = {m.stem: json.loads(subprocess.check_output([program, m])) for m in models}
        rows = [
            [name, duration(own["first"])]
            + self.bench.target(f"{name}, a sign", 1e6 * own["sign"], 20, True)
            for name, own in found.items()
            if own["forms"]
        ]
        heading = ["Model", "The first five", "Others, in µs", "Target"]
        print_table("Signs of bicubics", heading, rows)
