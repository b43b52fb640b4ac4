"""Times OpenMC in a plate with six holes: as tacit exports it, and as one would write it by hand.

    plate.py TACIT HISTORIES

It works in the current folder. The status is 1 if tacit's geometry is over three times slower.
"""

import subprocess
import sys
from collections.abc import Sequence

import openmc
from run import particles_a_second, write_materials

SIZE = (100.0, 60.0, 8.0)  # mm
HOLES = [(x, y) for x in (20.0, 50.0, 80.0) for y in (17.0, 43.0)]
RADIUS = 6.0
Point = Sequence[float]


class StepWriter:
    """Just enough of ISO 10303-21 for planes and cylinders. Each method returns a reference."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def add(self, kind: str, *fields: object) -> str:
        """Equal entities are one, which joins the faces along their edges."""
        text = f"{kind}('',{','.join(map(str, fields))})" if fields else kind
        return f"#{self.numbers.setdefault(text, len(self.numbers) + 1)}"

    def triple(self, kind: str, values: Point) -> str:
        return self.add(kind, tuple(float(value) for value in values))

    def frame(self, origin: Point, axis: Point = (0, 0, 1)) -> str:
        axes = [self.triple("DIRECTION", own) for own in (axis, (axis[2], axis[0], axis[1]))]
        return self.add("AXIS2_PLACEMENT_3D", self.triple("CARTESIAN_POINT", origin), *axes)

    def edge(self, start: Point, end: Point, curve: str, is_forward: bool) -> str:
        ends = [self.add("VERTEX_POINT", self.triple("CARTESIAN_POINT", p)) for p in (start, end)]
        whole = self.add("EDGE_CURVE", *ends, curve, ".T.")
        return self.add("ORIENTED_EDGE", "*", "*", whole, ".T." if is_forward else ".F.")

    def side(self, first: Point, second: Point) -> str:
        start, end = sorted((tuple(first), tuple(second)))
        way = self.add("VECTOR", self.triple("DIRECTION", [b > a for a, b in zip(start, end)]), 1.0)
        line = self.add("LINE", self.triple("CARTESIAN_POINT", start), way)
        return self.edge(start, end, line, start == tuple(first))

    def circle(self, x: float, y: float, z: float, is_forward: bool) -> str:
        curve = self.add("CIRCLE", self.frame((x, y, z)), RADIUS)
        return self.edge((x + RADIUS, y, z), (x + RADIUS, y, z), curve, is_forward)

    def face(self, surface: str, loops: list[list[str]], sense: str) -> str:
        rings = [self.add("EDGE_LOOP", f"({','.join(edges)})") for edges in loops]
        bounds = [self.add("FACE_BOUND", ring, ".T.") for ring in rings]
        return self.add("ADVANCED_FACE", f"({','.join(bounds)})", surface, sense)

    def wall(self, axis: int, is_upper: bool) -> str:
        corners = []
        for shares in [(0, 0), (1, 0), (1, 1), (0, 1)][:: 1 if is_upper else -1]:
            own = (is_upper, *shares)
            corners.append([SIZE[k] * own[(k - axis) % 3] for k in range(3)])
        loops = [[self.side(corners[k - 1], corners[k]) for k in range(4)]]
        if axis == 2:
            loops += [[self.circle(x, y, corners[0][2], not is_upper)] for x, y in HOLES]
        plane = self.add("PLANE", self.frame(corners[0], [k == axis for k in range(3)]))
        return self.face(plane, loops, ".T." if is_upper else ".F.")

    def hole(self, x: float, y: float) -> str:
        cylinder = self.add("CYLINDRICAL_SURFACE", self.frame((x, y, 0)), RADIUS)
        loops = [[self.circle(x, y, 0, False)], [self.circle(x, y, SIZE[2], True)]]
        return self.face(cylinder, loops, ".F.")

    def add_product(self, shape: str) -> None:
        field = self.add("APPLICATION_CONTEXT('')")
        contexts = f"({self.add('PRODUCT_CONTEXT', field, repr('mechanical'))})"
        product = self.add("PRODUCT", "'plate'", "''", contexts)
        version = self.add("PRODUCT_DEFINITION_FORMATION", "''", product)
        stage = self.add("PRODUCT_DEFINITION_CONTEXT", field, "'design'")
        definition = self.add("PRODUCT_DEFINITION", "''", version, stage)
        owner = self.add("PRODUCT_DEFINITION_SHAPE", "''", definition)
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({owner},{shape})")

    def plate(self) -> str:
        faces = [self.wall(k // 2, k % 2 == 1) for k in range(6)]
        faces += [self.hole(x, y) for x, y in HOLES]
        body = self.add("MANIFOLD_SOLID_BREP", self.add("CLOSED_SHELL", f"({','.join(faces)})"))
        length = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
        angle = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        context = self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
            "REPRESENTATION_CONTEXT('',''))"
        )
        self.add_product(self.add("ADVANCED_BREP_SHAPE_REPRESENTATION", f"({body})", context))
        data = "".join(f"#{number}={text};\n" for text, number in self.numbers.items())
        header = "HEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;"
        return f"ISO-10303-21;\n{header}\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"


def write_by_hand() -> None:
    """The plate, each hole, and all around them, in cm."""
    x, y, z = (length / 10 for length in SIZE)
    margin = 0.6
    box = openmc.model.RectangularParallelepiped(0, x, 0, y, 0, z)
    world = openmc.model.RectangularParallelepiped(
        -margin, x + margin, -margin, y + margin, -margin, z + margin, boundary_type="vacuum"
    )
    holes = [openmc.ZCylinder(a / 10, b / 10, RADIUS / 10) for a, b in HOLES]
    metal = openmc.Intersection([-box, *(+hole for hole in holes)])
    cells = [openmc.Cell(fill=openmc.Material(1), region=metal), openmc.Cell(region=+box & -world)]
    cells += [openmc.Cell(region=-box & -hole) for hole in holes]
    openmc.Geometry(cells).export_to_xml()


def rate(histories: int) -> float:
    openmc.reset_auto_ids()
    write_materials(1, SIZE[0] / 10)
    return particles_a_second([0, 0, 0], [length / 10 for length in SIZE], histories)


def main(tacit: str, histories: str) -> int:
    write_by_hand()
    by_hand = rate(int(histories))
    with open("plate.step", "w") as file:
        file.write(StepWriter().plate())
    export = [tacit, "export", "plate.step", "--to", "openmc", "-o", "geometry.xml"]
    subprocess.run(export, check=True)
    own = rate(int(histories))
    print(f"{own:.0f} particles a second in a plate, and {by_hand:.0f} with cells written by hand")
    return 0 if 3 * own >= by_hand else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
