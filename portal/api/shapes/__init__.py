"""The JSON of requests and answers. The stream sends the same shapes."""
