<ParameterList name="Membrane">
  <ParameterList name="Mesh">
    <Parameter name="Width" type="double" value="1.5"/>
    <Parameter name="Height" type="double" value="1.0"/>
    <Parameter name="Elements X" type="int" value="120"/>
    <Parameter name="Elements Y" type="int" value="80"/>
  </ParameterList>
  <!-- Passed to the solver as it is. An eigenvalue is the square of an angular frequency. -->
  <ParameterList name="Solver">
    <Parameter name="Interval Lower" type="double" value="100"/>
    <Parameter name="Interval Upper" type="double" value="300"/>
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
  </ParameterList>
</ParameterList>
