// One throw of a crankshaft, with counterweights and an oil bore: a bulky solid. Metres.
SetFactory("OpenCASCADE");
Cylinder(2) = {0, 0, 0, 0.050, 0, 0, 0.040};
Cylinder(3) = {0.160, 0, 0, 0.050, 0, 0, 0.040};
Cylinder(4) = {0.040, 0, 0.050, 0.130, 0, 0, 0.036};
Cylinder(5) = {0.040, 0, 0.008, 0.036, 0, 0, 0.088};
Cylinder(6) = {0.134, 0, 0.008, 0.036, 0, 0, 0.088};
Cylinder(7) = {0, 0, 0.056, 0.210, 0, 0, 0.012};
throw() = BooleanUnion{Volume{5}; Delete;}{Volume{2, 3, 4, 6}; Delete;};
bored() = BooleanDifference{Volume{throw()}; Delete;}{Volume{7}; Delete;};
Physical Volume("PART") = {bored()};
Mesh.MeshSizeMax = 0.0085;
