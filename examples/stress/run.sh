#!/bin/sh
# Meshes the bracket and solves it with CalculiX. The results are in bracket.frd and bracket.dat.
set -eu
cd "$(dirname "$0")"
${MESHWRIGHT:-npx meshwright} mesh bracket.stl --config job.json --element-name C3D20R -o mesh.inp
ccx bracket > ccx.log
grep -A2 "total force" bracket.dat
