// The body of a globe valve, with three flanges: a thin casting. Metres.
SetFactory("OpenCASCADE");
Sphere(1) = {0.22, 0, 0, 0.130};
Cylinder(2) = {0, 0, 0, 0.44, 0, 0, 0.070};
Cylinder(3) = {0.22, 0, 0, 0, 0.23, 0, 0.060};
Cylinder(4) = {0, 0, 0, 0.016, 0, 0, 0.115};
Cylinder(5) = {0.424, 0, 0, 0.016, 0, 0, 0.115};
Cylinder(6) = {0.22, 0.216, 0, 0, 0.014, 0, 0.095};
Sphere(7) = {0.22, 0, 0, 0.121};
Cylinder(8) = {-0.01, 0, 0, 0.46, 0, 0, 0.062};
Cylinder(9) = {0.22, 0, 0, 0, 0.24, 0, 0.052};
outside() = BooleanUnion{Volume{1}; Delete;}{Volume{2:6}; Delete;};
walls() = BooleanDifference{Volume{outside()}; Delete;}{Volume{7:9}; Delete;};
Physical Volume("PART") = {walls()};
Mesh.MeshSizeMax = 0.0125;
