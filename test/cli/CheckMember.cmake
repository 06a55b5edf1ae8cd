# Fails unless FILE is valid JSON whose member at the path MEMBER has the value EXPECTED.
file(READ "${FILE}" json)
string(JSON found GET "${json}" ${MEMBER})
if(NOT "${found}" STREQUAL "${EXPECTED}")
  message(FATAL_ERROR "${MEMBER} is '${found}', not '${EXPECTED}'.")
endif()
