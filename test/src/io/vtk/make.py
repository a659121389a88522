"""Writes the samples beside it with VTK's own writer: a hex and a tet, with an array of every kind."""
import pathlib

import vtk

grid = vtk.vtkUnstructuredGrid()
points = vtk.vtkPoints()
for place in [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]:
    points.InsertNextPoint(place)
for place in [(5, 0, 0), (6, 0, 0), (5, 1, 0), (5, 0, 3)]:
    points.InsertNextPoint(place)
grid.SetPoints(points)
grid.InsertNextCell(vtk.VTK_HEXAHEDRON, 8, range(8))
grid.InsertNextCell(vtk.VTK_LINE, 2, [0, 8])
grid.InsertNextCell(vtk.VTK_TETRA, 4, range(8, 12))


def array(kind, name, components, values):
    made = kind()
    made.SetName(name)
    made.SetNumberOfComponents(components)
    for value in values:
        made.InsertNextValue(value)
    return made


flow = array(vtk.vtkDoubleArray, "flow rate", 3, range(36))
flow.SetComponentName(0, "along")
flow.GetRange(-1)
grid.GetPointData().SetVectors(flow)
grid.GetPointData().SetScalars(array(vtk.vtkUnsignedCharArray, "colour", 3, [10] * 36))
grid.GetPointData().SetTCoords(array(vtk.vtkFloatArray, "uv", 2, range(24)))
grid.GetCellData().SetScalars(array(vtk.vtkIntArray, "region", 1, [3, 4, 5]))
grid.GetCellData().SetTensors(array(vtk.vtkFloatArray, "stress", 9, range(27)))
grid.GetCellData().AddArray(array(vtk.vtkStringArray, "remark", 1, ["a b", "", "c" * 100]))
grid.GetCellData().AddArray(array(vtk.vtkIdTypeArray, "source", 1, [7, 8, 9]))
grid.GetCellData().AddArray(array(vtk.vtkLongLongArray, "big", 1, [2**40, 0, -1]))
grid.GetFieldData().AddArray(array(vtk.vtkDoubleArray, "TimeValue", 1, [0.5]))

for version in (42, 51):
    for code, encoding in ((vtk.VTK_ASCII, "text"), (vtk.VTK_BINARY, "binary")):
        writer = vtk.vtkUnstructuredGridWriter()
        writer.SetInputData(grid)
        writer.SetFileVersion(version)
        writer.SetFileType(code)
        writer.SetFileName(str(pathlib.Path(__file__).with_name(f"{encoding}-{version}.vtk")))
        writer.Write()
