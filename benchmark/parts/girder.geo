// A welded box girder with three diaphragms: a shell. Metres.
SetFactory("OpenCASCADE");
For bay In {0:3}
  Box(bay + 1) = {0.6 * bay, 0, 0, 0.6, 0.5, 0.7};
EndFor
Coherence;
Physical Surface("PART") = Surface{:};
Mesh.MeshSizeMax = 0.06;
