#!/bin/sh
# Wind at 10 m/s round half a barn, with OpenFOAM. Open barn.foam in ParaView to see the result.
set -eu
cd "$(dirname "$0")"
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"
${MESHWRIGHT:-npx meshwright} mesh barn.stl --config job.json -o barn.foam
checkMesh > checkMesh.log
grep "Mesh OK" checkMesh.log
simpleFoam > simpleFoam.log
grep "converged" simpleFoam.log
