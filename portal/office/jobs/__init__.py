"""Jobs as staff see them, and handing a request over to the worker."""
