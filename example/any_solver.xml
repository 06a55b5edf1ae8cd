<ParameterList name="String">
  <Parameter name="Unknowns" type="int" value="200"/>
  <Parameter name="NEV" type="int" value="6"/>
  <ParameterList name="Eigensolver">
    <!-- Write RFDDES here, and change nothing else. -->
    <Parameter name="Solver" type="string" value="Block Krylov Schur"/>
    <Parameter name="Which" type="string" value="SM"/>
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Block Size" type="int" value="2"/>
    <Parameter name="Num Blocks" type="int" value="40"/>
    <Parameter name="Maximum Restarts" type="int" value="500"/>
  </ParameterList>
</ParameterList>
