// A steel I-section, 400 x 60 x 24 mm, with three holes in its web. Gmsh writes surfaces as plane elements, and the two
// ends as trusses, so mesh.inp is made by:
//   gmsh strut.geo -2 -o gmsh.inp
//   awk '/^\*/ { skip = /T3D3|ELSET=(ROOT|TIP)|NSET=SHEET/ } !skip' gmsh.inp | sed 's/CPS6/S6/' >mesh.inp
SetFactory("OpenCASCADE");
Rectangle(1) = {0, -30, 0, 400, 60};
For k In {1:3}
  Disk(1 + k) = {100 * k, 0, 0, 17};
EndFor
BooleanDifference{Surface{1}; Delete;}{Surface{2:4}; Delete;}
edges[] = Curve In BoundingBox{-1, -31, -1, 401, -29, 1};
edges[] += Curve In BoundingBox{-1, 29, -1, 401, 31, 1};
Extrude{0, 0, 12}{Curve{edges[]};}
Extrude{0, 0, -12}{Curve{edges[]};}

Physical Surface("SHEET") = Surface{:};
Physical Curve("ROOT") = Curve In BoundingBox{-1, -31, -13, 1, 31, 13};
Physical Curve("TIP") = Curve In BoundingBox{399, -31, -13, 401, 31, 13};

Mesh.MeshSizeMin = 15;
Mesh.MeshSizeMax = 15;
Mesh.MinimumCirclePoints = 8;
Mesh.ElementOrder = 2;
Mesh.SaveGroupsOfNodes = 1;
