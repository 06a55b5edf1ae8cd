#!/usr/bin/env bash
# Bad input gets one message that names the cause, and exit status 2.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

general() { printf '%s\n' '%%MatrixMarket matrix coordinate real general' "$@"; }
general '2 2 2' '1 1 1' '2 2 2' >good
general '2 2 3' '1 1 1' '2 2 1' '1 2 .5' >lopsided
general '2 2 2' '1 1 1' '2 2 nan' >nan
general '2 2 2' '1 1 1' '2 2 -1' >negative
general '1 1 1' '1 1 1' >small
printf '<ParameterList>\n<Parameter name="Subdomain" type="int" value="2"/>\n</ParameterList>\n' >misspelt.xml

refused 'symmetric' solve lopsided --interval 0 2
refused "nan, line 4: the value 'nan' is not finite" count good nan --interval 0 2
refused 'definite' solve good negative --interval 0 2
refused 'size' solve good small --interval 0 2
refused 'interval' solve good --interval 2 0
refused '--interval LOW HIGH, --smallest K or --nearest' solve good
refused 'absent: cannot be read' solve good absent --interval 0 2
refused 'rf-ddes' solve good --interval 0 2 --method lanczos
refused 'misspelt.xml, line 2' solve good --interval 0 2 --params misspelt.xml

# The matrix is faulty too, so these show that outputs are checked first.
refused 'absent/values: cannot be written' solve nan --interval 0 2 --values absent/values
refused 'must end in .npy or .mtx' solve nan --interval 0 2 --vectors x.txt
refused 'are the same file' solve nan --interval 0 2 --report ./nan
refused 'are the same file' solve nan --interval 0 2 --values both --report both
