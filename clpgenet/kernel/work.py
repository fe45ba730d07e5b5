"""The count of elementary steps that the parts of one engine share."""

import cython


@cython.final
@cython.cclass
class Work:
    """Work stands in for time, so that slices of a search are the same on every run."""
