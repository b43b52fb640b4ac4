"""Runs OpenMC on a solid with one group of cross sections, which needs no nuclear data.

    run.py TACIT PART HISTORIES

It works in the current folder, and leaves a plot there. The status is 1 if a particle is lost, or
if a body's volume is over four standard deviations from what `tacit info` says.
"""

import json
import subprocess
import sys
from xml.etree import ElementTree

import openmc

CENTIMETRES = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54}


def write_materials(count: int, size: float) -> list[openmc.Material]:
    """One for each body, and after them a thin gas for the void."""
    groups = openmc.mgxs.EnergyGroups([0, 2e7])
    data, library = openmc.XSdata("matter", groups), openmc.MGXSLibrary(groups)
    data.order = 0
    data.set_total([10 / size])
    data.set_absorption([1 / size])
    data.set_scatter_matrix([[[9 / size]]])
    data.set_inverse_velocity([1e-9])
    library.add_xsdata(data)
    library.export_to_hdf5("matter.h5")
    materials = openmc.Materials([openmc.Material(number + 1) for number in range(count + 1)])
    for material in materials:
        material.set_density("macro", 1 if material.id <= count else 1e-6)
        material.add_macroscopic("matter")
    materials.cross_sections = "matter.h5"
    materials.export_to_xml()
    # OpenMC 0.15.3 cannot take void cells with group cross sections.
    geometry = ElementTree.parse("geometry.xml")
    for cell in geometry.iterfind("cell[@material='void']"):
        cell.set("material", str(count + 1))
    geometry.write("geometry.xml")
    return list(materials)


def particles_a_second(
    low: list[float], high: list[float], histories: int, *volumes: openmc.VolumeCalculation
) -> float:
    """From a source throughout a box. OpenMC stops with an error at the first that is lost."""
    settings = openmc.Settings(energy_mode="multi-group", run_mode="fixed source", batches=1)
    settings.particles = histories
    settings.max_lost_particles, settings.rel_max_lost_particles = 1, 1e-9
    energy = openmc.stats.Discrete([1e6], [1])
    settings.source = openmc.IndependentSource(openmc.stats.Box(low, high), energy=energy)
    settings.volume_calculations = list(volumes)
    settings.export_to_xml()
    openmc.run(output=False)
    with openmc.StatePoint("statepoint.1.h5", autolink=False) as state:
        return float(histories / state.runtime["transport"])


def main(tacit: str, part: str, histories: str) -> int:
    subprocess.run([tacit, "export", part, "--to", "openmc", "-o", "geometry.xml"], check=True)
    info = subprocess.run([tacit, "info", part, "--format=json"], check=True, capture_output=True)
    bodies = [json.loads(line) for line in info.stdout.splitlines()]
    scale = CENTIMETRES[bodies[0]["unit"]]
    low = [scale * min(body["box"][0][k] for body in bodies) for k in range(3)]
    high = [scale * max(body["box"][1][k] for body in bodies) for k in range(3)]
    widths = [b - a for a, b in zip(low, high)]
    materials = write_materials(len(bodies), max(widths))[:-1]

    calculation = openmc.VolumeCalculation(materials, 200_000, low, high)
    rate = particles_a_second(low, high, int(histories), calculation)
    print(f"{rate:.0f} particles a second, none lost")

    plot = openmc.Plot(name="middle")
    plot.basis, plot.color_by, plot.pixels = "xz", "material", (800, 400)
    plot.origin = [(a + b) / 2 for a, b in zip(low, high)]
    plot.width = [max(widths[0], 2 * widths[2]) * share for share in (1.05, 0.525)]
    openmc.Plots([plot]).export_to_xml()
    openmc.plot_geometry(output=False)

    openmc.calculate_volumes(output=False)
    volumes = openmc.VolumeCalculation.from_hdf5("volume_1.h5").volumes
    worst = max(
        abs(volumes[body["body"]].n - body["volume"] * scale**3) / volumes[body["body"]].s
        for body in bodies
    )
    print(f"each volume is within {worst:.1f} standard deviations of tacit's")
    return 0 if worst < 4 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
