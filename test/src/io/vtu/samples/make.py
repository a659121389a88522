"""Writes the samples in this folder with VTK and meshio: one small mesh, in each of their encodings."""

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk

# A unit cube, a pyramid on top of it, a wedge beside it, and one of its edges.
POINTS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1],
                   [0.5, 0.5, 1.75], [2, 0.5, 0], [2, 0.5, 1]])
CELLS = [(3, [0, 1]), (12, range(8)), (14, [4, 5, 6, 7, 8]), (13, [1, 9, 2, 5, 10, 6])]


def named(name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


grid = vtk.vtkUnstructuredGrid(points=vtk.vtkPoints(data=named("Points", POINTS)))
for kind, nodes in CELLS:
    grid.InsertNextCell(kind, len(nodes), list(nodes))
grid.GetPointData().AddArray(named("velocity", (2 * POINTS).astype("f4")))
grid.GetCellData().AddArray(named("region", np.array([0, 7, 7, -2], "i8")))
grid.GetCellData().AddArray(named("level", np.array([10, 11, 12, -13], "i2")))

for name, settings in {
    "ascii": ["DataModeToAscii"],
    "base64": ["DataModeToBinary", "CompressorTypeToNone"],
    "base64-zlib-64": ["DataModeToBinary", "HeaderTypeToUInt64"],
    "appended-base64-zlib": ["DataModeToAppended"],
    "appended-raw-64": ["DataModeToAppended", "CompressorTypeToNone", "HeaderTypeToUInt64"],
    "appended-raw-zlib-big-endian": ["DataModeToAppended", "ByteOrderToBigEndian"],
}.items():
    writer = vtk.vtkXMLUnstructuredGridWriter(file_name=f"{name}.vtu", input_data=grid, block_size=88)
    writer.SetEncodeAppendedData("raw" not in name)
    for setting in settings:
        getattr(writer, f"Set{setting}")()
    writer.Write()

# meshio turns wedges over as it writes them.
names = {3: "line", 12: "hexahedron", 14: "pyramid", 13: "wedge"}
meshio.write_points_cells(
    "meshio.vtu", POINTS, [(names[kind], [list(nodes)]) for kind, nodes in CELLS],
    point_data={"velocity": (2 * POINTS).astype("f4")},
    cell_data={"region": [[0], [7], [7], [-2]], "level": np.array([[10], [11], [12], [-13]], "i2")},
)
