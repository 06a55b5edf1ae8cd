// Makes the buckling problem K x = lambda G x the plain pencil -G x = nu K x, with nu = -1 / lambda.
//
// Supports C x = 0 that the caller imposes by multipliers make K indefinite. They move to the other matrix, where they
// constrain x just the same, and only the multipliers change, by the factor -nu:
//
//     [ -G  C' ]        [ K + C' W C  0 ]
//     [  C  0  ]  - nu  [ 0           0 ]
//
// The springs W carry no force. They make K definite by itself, so that it can be eliminated before the multipliers.
#pragma once

#include "problem/RowPencil.hpp"

namespace RFDDES {

/// Collective. The pencil has G as its A, and K as its M. Throws InputError for a row of K without a diagonal entry
/// that is neither unused nor a multiplier.
RowPencil fromBuckling(RowPencil pencil);

}  // namespace RFDDES
