"""Prints, as JSON, what meshio finds in each file. NetCDF's library and an XML parser read what meshio does not."""

import contextlib
import json
import sys
from xml.etree import ElementTree

import meshio
import netCDF4
import numpy

# Some releases of meshio know these two types, but leave them out of this table.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)

# The nodes of each side, from 1, as the Exodus II library lists them: corners, then mid-side nodes.
EXODUS_SIDES = {
    "TRI": [[1, 2, 4], [2, 3, 5], [3, 1, 6]],
    "QUA": [[1, 2, 5], [2, 3, 6], [3, 4, 7], [4, 1, 8]],
    "TET": [[1, 2, 4, 5, 9, 8], [2, 3, 4, 6, 10, 9], [1, 4, 3, 8, 10, 7], [1, 3, 2, 7, 6, 5]],
    "PYR": [[1, 2, 5, 6, 11, 10], [2, 3, 5, 7, 12, 11], [3, 4, 5, 8, 13, 12], [4, 1, 5, 9, 10, 13], [1, 4, 3, 2, 9, 8, 7, 6]],
    "WED": [[1, 2, 5, 4, 7, 11, 13, 10], [2, 3, 6, 5, 8, 12, 14, 11], [1, 4, 6, 3, 10, 15, 12, 9], [1, 3, 2, 9, 8, 7],
            [4, 5, 6, 13, 14, 15]],
    "HEX": [[1, 2, 6, 5, 9, 14, 17, 13], [2, 3, 7, 6, 10, 15, 18, 14], [3, 4, 8, 7, 11, 16, 19, 15],
            [1, 5, 8, 4, 13, 20, 16, 12], [1, 4, 3, 2, 12, 11, 10, 9], [5, 6, 7, 8, 17, 18, 19, 20]],
}


def with_meshio(path):
    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    cells, sets = {}, {}
    for index, block in enumerate(mesh.cells):
        cells.setdefault(block.type, []).extend(block.data.tolist())
        members = {name: rows[index] for name, rows in mesh.cell_sets.items() if not name.startswith("gmsh:")}
        if "gmsh:physical" in mesh.cell_data and not members:
            tags = mesh.cell_data["gmsh:physical"][index]
            members = {name: numpy.flatnonzero(tags == tag) for name, (tag, dim) in mesh.field_data.items() if dim == block.dim}
        for name, rows in members.items():
            sets.setdefault(name, []).extend(block.data[numpy.array(rows, int)].tolist())
    node_sets = {name: numpy.array(points).tolist() for name, points in mesh.point_sets.items()}
    return {"points": mesh.points.tolist(), "cells": cells, "sets": sets, "nodeSets": node_sets}


def exodus_sets(path):
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        names = {kind: enumerate(netCDF4.chartostring(file[f"{kind}_names"][:]), 1) for kind in ("eb", "ss", "ns")}
        sets, elements = {}, []
        for block, name in names["eb"]:
            connect = file[f"connect{block}"]
            sets[name] = (connect[:] - 1).tolist()
            elements += [(connect.elem_type[:3], nodes) for nodes in sets[name]]
        for number, name in names["ss"]:
            sets[name] = []
            for element, side in zip(file[f"elem_ss{number}"][:], file[f"side_ss{number}"][:]):
                kind, nodes = elements[element - 1]
                sets[name].append([nodes[slot - 1] for slot in EXODUS_SIDES[kind][side - 1] if slot <= len(nodes)])
        node_sets = {name: (file[f"node_ns{number}"][:] - 1).tolist() for number, name in names["ns"]}
        points = numpy.transpose([file[name][:] for name in ("coordx", "coordy", "coordz") if name in file.variables])
    return {"points": points.tolist(), "sets": sets, "nodeSets": node_sets}


def febio(path):
    mesh = ElementTree.parse(path).find("Mesh")

    def labels(item):
        return [int(word) - 1 for word in item.text.split(",")]

    lists = [part for part in mesh if part.tag in ("Elements", "Surface", "Edge")]
    return {
        "points": [[float(word) for word in node.text.split(",")] for node in mesh.find("Nodes")],
        "sets": {part.get("name"): [labels(item) for item in part] for part in lists},
        "nodeSets": {part.get("name"): labels(part) for part in mesh.iter("NodeSet")},
    }


def read(argument):
    path, _, how = argument.partition("#")
    try:
        with contextlib.redirect_stdout(sys.stderr):
            return {"": with_meshio, "sets": exodus_sets, "xml": febio}[how](path)
    except (Exception, SystemExit) as error:
        return {"error": repr(error)}


print(json.dumps({argument: read(argument) for argument in sys.argv[1:]}))
