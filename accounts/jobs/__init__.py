"""Work that is too long for a request. It runs in the worker, and outlives a closed tab or a dead worker."""
