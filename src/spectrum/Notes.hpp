// What a solve tells the user about an answer that is right, but may not be what was meant.
#pragma once

#include <optional>

#include "spectrum/Slice.hpp"

namespace RFDDES {

/// Collective. A common null vector may be a mistake in the model, so the note names rows to look at.
void noteHeldRows(const RowPencil& input, Monitor& monitor);

/// The sizes of the problem, and the factorisations that the request has taken.
void describe(Problem& problem, Monitor& monitor);

void noteUnusedSchurSolver(const Settings& settings, Monitor& monitor);

/// Null vectors that are null only to a few digits leave the eigenvalues less certain than they are promised to be.
void noteHeldError(const Slice& slice, const Accuracy& accuracy, const RowPencil& input, Monitor& monitor);

/// Counts have ended at this load, in our units, before the request did.
void noteLastLoad(const std::optional<double>& load, const RowPencil& input, Monitor& monitor);

/// An end has moved over many eigenvalues, and the answer has left them out again.
void noteCrowdedEnd(Monitor& monitor);

/// Rigid modes of an exported model land on both sides of zero, so an interval from zero loses some. `subinterval`
/// holds them, and `unit` gives the caller's eigenvalues.
void noteJustBelow(const Subinterval& subinterval, const RowPencil& input, Monitor& monitor);

/// With kept rows, an answer may be converged though its vectors overlap by more than the promise.
void noteOverlap(const Accuracy& accuracy, Monitor& monitor);

/// Where rounding blurs the count at an endpoint, the report has eigenvalues that are visibly beyond it.
void noteOutsiders(const Accuracy& accuracy, Monitor& monitor);

}  // namespace RFDDES
