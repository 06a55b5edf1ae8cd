<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ParameterList>
<ParameterList name="RFDDES">
  <!-- A comment -->
  <Parameter name="Interval Upper" type="double" value="1D+3"/>
  <Parameter name="Subdomains" type="int" value="&#52;"></Parameter>
  <Parameter name='Refine' type="bool" value="false"/>
  <Parameter name="Method" type="string" value="&lt;auto&gt;"/>
  <Validators><Validator/></Validators>
</ParameterList>
