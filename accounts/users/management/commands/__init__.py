"""Each is run as `portal manage NAME`."""
