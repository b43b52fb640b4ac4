"""Times OpenMC in the vessel: as tacit exports it, and as four nested tori of the same sizes.

    vessel.py TACIT VESSEL HISTORIES

It works in the current folder. The status is 1 if tacit's geometry is over six times slower.
"""

import subprocess
import sys

import openmc
from run import particles_a_second, write_materials

# In cm: the half widths and half heights of the plasma, first wall, blanket and vessel.
MAJOR_RADIUS = 100.0
SECTIONS = [(26.0, 41.6), (32.0, 51.2), (42.0, 67.2), (45.0, 72.0)]
LOW, HIGH = [-145.0, -145.0, -94.0], [145.0, 170.0, 94.0]
BODY_COUNT = 6


def write_by_hand() -> None:
    tori = [openmc.ZTorus(a=MAJOR_RADIUS, b=height, c=width) for width, height in SECTIONS]
    limits = [x for low, high in zip(LOW, HIGH) for x in (low - 24, high + 24)]
    world = openmc.model.RectangularParallelepiped(*limits, boundary_type="vacuum")
    regions = [-tori[0], *(+inner & -outer for inner, outer in zip(tori, tori[1:]))]
    cells = [openmc.Cell(fill=openmc.Material(k), region=own) for k, own in enumerate(regions, 1)]
    openmc.Geometry([*cells, openmc.Cell(region=+tori[-1] & -world)]).export_to_xml()


def rate(histories: int) -> float:
    openmc.reset_auto_ids()
    write_materials(BODY_COUNT, HIGH[1] - LOW[1])
    return particles_a_second(LOW, HIGH, histories)


def main(tacit: str, vessel: str, histories: str) -> int:
    write_by_hand()
    by_hand = rate(int(histories))
    subprocess.run([tacit, "export", vessel, "--to", "openmc", "-o", "geometry.xml"], check=True)
    own = rate(int(histories))
    print(f"{own:.0f} particles a second in the vessel, and {by_hand:.0f} in tori written by hand")
    return 0 if 6 * own >= by_hand else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
